import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { HongbaoError, hasCode } from '#shared/errors';
import { networkNumbered } from '#shared/network';
import { isLoopback } from '#shared/url';
import { askUntilRight } from '../../accounts/keystore/ask-password';
import type { AuditLog } from '../../audit/audit-log';
import { Admission } from '../../rpc/admission';
import type { Desk, Frontend, Venue } from '../../rpc/desk';
import { Dispatcher } from '../../rpc/dispatcher';
import { openEndpoints, startupInfo, type EndpointPlan } from '../../rpc/endpoints';
import { Selectors } from '../../rpc/selectors';
import { ipcPathIn } from '../../rpc/transport/ipc';
import { Rules } from '../../rules/rules';
import { Sender } from '../../sending/sender';
import type { ChainServices } from '../../services/chains';
import { Vault, type VaultPlace } from '../../vault/vault';
import type { SignerFlags } from '../commands/signer';
import type { CommandContext } from '../context';
import { namesNode } from '../node-options';
import { openAccounts } from '../open-accounts';
import { openChains, openNode } from '../open-chains';
import { Passwords } from '../passwords';
import { terminalApprover } from '../terminal-approver';
import { auditLogOf, placeOf } from './places';
import { StdioChannel } from './stdio-channel';
import { StdioUi } from './stdio-ui';
import { uiApi } from './ui-api';
import { tryUi } from './ui-test';

const INFO_LEVEL = 3;

async function venueOf(
  context: CommandContext,
  chains: ChainServices,
  flags: SignerFlags,
): Promise<Venue> {
  const { chainid } = flags;
  if (!namesNode(flags)) return { network: networkNumbered(BigInt(chainid ?? 1)) };
  const chain = await openNode(context, chains, flags);
  chains.outbox.watcher.watch(chain);
  const { chainId } = chain.network;
  if (chainid === undefined || BigInt(chainid) === chainId)
    return { network: chain.network, chain };
  throw new HongbaoError(
    'wrong-network',
    `--chainid is ${chainid}, but the node is on chain ${chainId}.`,
  );
}

function terminalFrontend({ terminal }: CommandContext, { loglevel }: SignerFlags): Frontend {
  // `--password` is the master password, and must not be tried on accounts.
  const approver = terminalApprover(terminal, new Passwords(terminal, undefined), { yes: false });
  return {
    approverFor: () => approver,
    notices(level, text) {
      if (level === 'error' || loglevel >= INFO_LEVEL) terminal.say(text);
    },
  };
}

function connectUi(context: CommandContext, keys: Desk['keys'], venue: Venue, audit?: AuditLog) {
  const channel: StdioChannel = new StdioChannel((text) =>
    dispatcher.respond(text, { transport: 'stdio' }, channel.ended),
  );
  const ui = new StdioUi(channel);
  const dispatcher = new Dispatcher(uiApi(keys, venue, ui), { admission: new Admission(), audit });
  context.defer(() => channel.close());
  return { channel, ui };
}

async function openVault(context: CommandContext, place: VaultPlace, ui: StdioUi | undefined) {
  if (!Vault.exists(place)) return undefined;
  const open = (password: string) => Vault.open(place, password);
  if (!ui || context.flags.password !== undefined)
    return context.passwords.opening('the vault', open);
  const prompt = 'Please enter the password to decrypt the master seed';
  return askUntilRight(ui.dialogue('Master Password', prompt, context.signal), open);
}

function planOf(flags: SignerFlags, { configFolder }: VaultPlace): Omit<EndpointPlan, 'audit'> {
  if (flags.ipcdisable && !flags.http && !namesNode(flags)) {
    throw new HongbaoError('invalid-input', 'With --ipcdisable nothing could call. Add --http.');
  }
  const http = {
    host: flags['http.addr'],
    vhosts: flags['http.vhosts'],
    origins: () => flags['http.corsdomain'] ?? [],
  };
  return {
    ipcPath: flags.ipcdisable ? undefined : ipcPathIn(configFolder, flags.ipcpath),
    http: flags.http && { ...http, port: flags['http.port'] },
    wallet: namesNode(flags) ? { ...http, port: flags['wallet.port'] } : undefined,
    timeoutMs: flags.timeout && flags.timeout * 1000,
  };
}

export async function serve(context: CommandContext, flags: SignerFlags): Promise<void> {
  const place = placeOf(context, flags);
  const plan = { ...planOf(flags, place), audit: await auditLogOf(context, flags) };
  const selectorFile = flags['4bytedbCustom'] ?? join(place.configFolder, '4byte-custom.json');
  const selectors = await Selectors.open(resolve(selectorFile));
  const chains = openChains(context);
  const venue = await venueOf(context, chains, flags);
  const funds = venue.chain && { chain: venue.chain, outbox: chains.outbox };
  const { signer, ...keys } = await openAccounts(context, () => funds);
  const stdio = flags.stdioUi ? connectUi(context, keys, venue, plan.audit) : undefined;
  const frontend = stdio?.ui ?? terminalFrontend(context, flags);

  const vault = await openVault(context, place, stdio?.ui);
  const rules =
    vault && flags.rules ? new Rules(resolve(flags.rules), vault, frontend.notices) : undefined;
  context.defer(() => rules?.close());
  if (flags.rules && !vault) {
    frontend.notices('error', 'Rules are off. They need a vault: run "hongbao signer init".');
  }
  if ((plan.http ?? plan.wallet) && !isLoopback(flags['http.addr'])) {
    frontend.notices('error', 'Other computers can reach this signer, and HTTP is not encrypted.');
  }
  if (flags.stdioUiTest) await tryUi(frontend, context.signal);

  const desk: Desk = {
    keys,
    signer,
    sender: new Sender(chains.outbox, signer),
    frontend,
    selectors,
    venue: () => Promise.resolve({ ...venue }),
    isAdvanced: () => flags.advanced ?? false,
    vault: () => vault,
    rules: () => rules,
  };
  const endpoints = await openEndpoints(desk, plan);
  context.defer(() => endpoints.close());

  const { info } = startupInfo(endpoints.addresses);
  const state = {
    ...info,
    wallet_http: endpoints.addresses.wallet ?? 'n/a',
    chainid: String(venue.network.chainId),
    rules: (await rules?.inForce()) ? 'on' : 'off',
  };
  const lines = Object.entries(state).map(([name, value]) => `* ${name} : ${value}`);
  if (stdio) stdio.channel.notify('ui_onSignerStartup', { info: state });
  else context.terminal.result(state, ['------- Signer info -------', ...lines]);

  const ends = [context.signal, stdio?.channel.ended ?? context.signal];
  await Promise.race(ends.map(async (end) => end.aborted || once(end, 'abort')));
  const reason: unknown = stdio?.channel.ended.reason;
  if (hasCode(reason, 'invalid-input')) throw reason;
}
