import { MaxUint256, ZeroHash } from 'ethers';
import type { AccountChoice } from '#shared/account';
import { PKT, formatAmount, formatBasisPoints } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { FIRST_ESCROW_HOST_CAUTION, offersOf, type TablePlan } from '#shared/game/hosting';
import { formatInvite } from '#shared/game/invite';
import type { Terms } from '#shared/game/rules';
import { coinOf } from '#shared/known-networks';
import { withoutNode, type Deployment } from '#shared/network';
import type { Address } from '#shared/primitives';
import { formatDuration } from '#shared/text';
import { parseUrl } from '#shared/url';
import { KeyFileWallet } from '../../accounts/keystore/key-file-wallet';
import { AccountManager } from '../../accounts/manager';
import { MemoryBackend } from '../../accounts/memory/memory-backend';
import { openAuditLog, type AuditLog } from '../../audit/audit-log';
import type { Chain } from '../../chain/chain';
import { Token } from '../../chain/contracts/token';
import { authenticateOn } from '../../chain/genuine';
import type { Outbox } from '../../sending/outbox';
import { Sender } from '../../sending/sender';
import type { Approver } from '../../signing/approver';
import { party, text } from '../../signing/describe/facts';
import { Signer } from '../../signing/signer';
import type { Log } from '../../support/log';
import { assertCanFollow } from '../escrow-watch';
import { bondFor } from './bonds';
import { openTableStore } from './context';
import { hostingFolder } from './hosting-folders';
import { DEFAULT_MAX_TABLES } from './limits';
import { startHost, type Host, type HostOptions } from './host';
import type { Listening } from './server';

export interface HostingRequest {
  dataFolder: string;
  chain: Chain;
  outbox: Outbox;
  escrow: Address;
  manager: AccountManager;
  account: AccountChoice;
  approver: Approver;
  plan: TablePlan;
  maxTables?: number | undefined;
  listening: Listening;
  /** The address that players reach, when that is not the one it listens at. */
  publicUrl?: string | undefined;
  log: Log;
  signal?: AbortSignal;
  onEnded?: HostOptions['onEnded'];
}

export interface Hosting extends Host {
  invite: string;
  deployment: Deployment;
}

/** Hosts tables with one of the user's accounts, once they have approved the standing rule. */
export async function startHosting(request: HostingRequest): Promise<Hosting> {
  const { chain, account, plan, maxTables = DEFAULT_MAX_TABLES } = request;
  const { wallet } = request.manager.find(account);
  if (!(wallet instanceof KeyFileWallet)) {
    const message = 'A host signs unattended, so its account must be a key file.';
    throw new HongbaoError('unsupported', message);
  }
  const { chainId } = chain.network;
  const offers = offersOf(plan, chain.network);
  const publicUrl =
    request.publicUrl && parseUrl(request.publicUrl, 'The public address', ['ws', 'wss']).href;
  const deployment = await authenticateOn(chain, request.escrow);
  const { escrow } = deployment;
  const folder = hostingFolder(request.dataFolder, { chainId, escrow, address: account.address });

  // A host whose funds are all tied up in bonds must still be able to come back for them.
  const isResuming = (await openTableStore(folder).ids('live')).length > 0;
  if (!isResuming) {
    await assertFunded(request, deployment, offers);
    await assertCanFollow(chain, deployment, ZeroHash);
  }
  // With a copy of its own, neither a lock nor a key file that goes missing can cost it a bond.
  const key = await approveHosting(request, deployment, offers, wallet);
  const unattended = { ...request, manager: new AccountManager([new MemoryBackend([key])]) };
  try {
    const audit = openAuditLog(request.dataFolder);
    await allowEscrow(unattended, deployment, audit);
    const lobbyPlan = { ...plan, offers, maxTables };
    const host = await startHost({ ...unattended, deployment, folder, audit, plan: lobbyPlan });
    const hostUrl = publicUrl || host.url;
    const invite = formatInvite({ hostUrl, chainId, escrow, provider: account.address });
    const stop = () => host.stop().finally(() => key.fill(0));
    return { ...host, invite, deployment, stop };
  } catch (error) {
    key.fill(0);
    throw error;
  }
}

async function assertFunded(
  { chain, account }: HostingRequest,
  { token }: Deployment,
  offers: Terms[],
) {
  const { address } = account;
  const [pkt, coins] = await Promise.all([
    new Token(chain, token).balanceOf(address),
    chain.balance(address),
  ]);
  const bond = offers.map(({ amount }) => bondFor(amount)).find((needed) => needed > pkt);
  if (bond !== undefined) {
    const message = `A table needs a bond of ${formatAmount(bond, PKT)}, but ${address} holds ${formatAmount(pkt, PKT)}.`;
    throw new HongbaoError('insufficient-funds', message);
  }
  if (coins === 0n)
    throw new HongbaoError(
      'insufficient-funds',
      `${address} has no ${coinOf(chain.network).symbol} to pay for gas.`,
    );
}

/** Resolves to a copy of the account's key. */
async function approveHosting(
  request: HostingRequest,
  deployment: Deployment,
  offers: Terms[],
  wallet: KeyFileWallet,
): Promise<Uint8Array> {
  const { chain, account, approver, plan, signal } = request;
  const prompt = approver.open({
    signal,
    subject: {
      title: 'Host tables',
      summary:
        'While it hosts, this account stays unlocked, and signs game messages and calls to this ' +
        'escrow without asking. It pays the gas, and puts up five stakes as a bond for each game.',
      network: withoutNode(chain.network),
      facts: [
        party('Account', account.address),
        party('Escrow', request.escrow),
        text(
          'Tables',
          offers.map(({ amount, rules }) => `${formatAmount(amount, PKT)}, ${rules}`).join('\n'),
        ),
        text('Your fee', `${formatBasisPoints(plan.feeBps)} of one stake`),
      ],
      warnings: [
        `If you are offline for ${formatDuration(plan.revealWindow)} in mid-game, you can lose its bond.`,
        ...(deployment.escrowVersion ? [] : [FIRST_ESCROW_HOST_CAUTION]),
      ],
      signedFields: [],
      approveLabel: 'Start hosting',
    },
  });
  try {
    if (!(await prompt.decide())) throw new HongbaoError('rejected', 'Hosting was not approved.');
    return await wallet.copyKey(prompt);
  } finally {
    prompt.close();
  }
}

/** Unlimited, since the escrow draws on it only for a start that the host itself sends. */
async function allowEscrow(
  request: HostingRequest,
  deployment: Deployment,
  audit: AuditLog,
): Promise<void> {
  const { chain, manager, account, approver, signal } = request;
  const token = new Token(chain, deployment.token);
  if ((await token.allowance(account.address, deployment.escrow)) > MaxUint256 / 2n) return;
  const call = token.approve(deployment.escrow, MaxUint256);
  const sender = new Sender(request.outbox, new Signer(manager, approver, { audit }));
  await sender.sendAndConfirm(chain, call, { account, game: { deployment }, signal });
}
