import { MaxUint256, ZeroHash } from 'ethers';
import type { AccountChoice } from '#shared/account';
import { PKT, formatAmount, formatBasisPoints } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { offersOf, type TablePlan } from '#shared/game/hosting';
import { formatInvite } from '#shared/game/invite';
import { SEATS, type Terms } from '#shared/game/rules';
import { coinOf } from '#shared/known-networks';
import { withoutNode, type Deployment } from '#shared/network';
import type { Address } from '#shared/primitives';
import { formatDuration } from '#shared/text';
import { parseUrl } from '#shared/url';
import type { AccountManager } from '../../accounts/manager';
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
import { openTableStore } from './context';
import { hostingFolder } from './hosting-folders';
import { DEFAULT_MAX_TABLES } from './limits';
import { startHost, type Host } from './host';
import type { Listening } from './server';

export interface HostingRequest {
  dataFolder: string;
  chain: Chain;
  outbox: Outbox;
  escrow: Address;
  /** Used for nothing else: locking the host's key in mid-game would forfeit its bonds. */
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
}

export interface Hosting extends Host {
  invite: string;
  deployment: Deployment;
}

type HostIdentity = Pick<HostingRequest, 'dataFolder' | 'chain' | 'escrow' | 'account'>;

function folderOf({ dataFolder, chain, escrow, account: { address } }: HostIdentity): string {
  return hostingFolder(dataFolder, { chainId: chain.network.chainId, escrow, address });
}

export async function countUnfinished(host: HostIdentity): Promise<number> {
  return (await openTableStore(folderOf(host)).ids('live')).length;
}

/** Hosts tables with one of the user's accounts, once they have approved the standing rule. */
export async function startHosting(request: HostingRequest): Promise<Hosting> {
  const { chain, account, plan, maxTables = DEFAULT_MAX_TABLES } = request;
  const { chainId } = chain.network;
  const offers = offersOf(plan, chain.network);
  const publicUrl =
    request.publicUrl && parseUrl(request.publicUrl, 'The public address', ['ws', 'wss']).href;
  const deployment = await authenticateOn(chain, request.escrow);
  const { escrow } = deployment;
  const folder = folderOf(request);

  // A host whose funds are all tied up in bonds must still be able to come back for them.
  const isResuming = (await countUnfinished(request)) > 0;
  if (!isResuming) {
    await assertFunded(request, deployment, offers);
    await assertCanFollow(chain, deployment, ZeroHash);
  }
  await approveHosting(request, offers);
  const audit = openAuditLog(request.dataFolder);
  await allowEscrow(request, deployment, audit);

  const lobbyPlan = { ...plan, offers, maxTables };
  const host = await startHost({ ...request, deployment, folder, audit, plan: lobbyPlan });
  const invite = formatInvite({
    hostUrl: publicUrl || host.url,
    chainId,
    escrow,
    provider: account.address,
  });
  return { ...host, invite, deployment };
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
  const bond = offers.map(({ amount }) => amount * BigInt(SEATS)).find((needed) => needed > pkt);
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

async function approveHosting(request: HostingRequest, offers: Terms[]): Promise<void> {
  const { chain, manager, account, approver, plan, signal } = request;
  const { wallet } = manager.find(account);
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
        `If you are offline for ${formatDuration(plan.revealWindow)} in mid-game, you lose its bond.`,
      ],
      signedFields: [],
      approveLabel: 'Start hosting',
    },
  });
  try {
    if (!(await prompt.decide())) throw new HongbaoError('rejected', 'Hosting was not approved.');
    await wallet.open(prompt);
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
