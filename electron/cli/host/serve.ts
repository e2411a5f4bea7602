import { once } from 'node:events';
import { createSecureContext } from 'node:tls';
import { PKT } from '#shared/amount';
import { parseAmount } from '#shared/amount-input';
import { HongbaoError, toFailure } from '#shared/errors';
import type { TablePlan } from '#shared/game/hosting';
import { DEFAULT_TABLE_PLAN } from '#shared/game/hosting-defaults';
import type { RuleSet } from '#shared/game/rules';
import { startHosting } from '../../game/host/start-hosting';
import { createKeyServices } from '../../services/keys';
import { readLimited } from '../../storage/files';
import { untilAborted } from '../../support/abort';
import { jsonLog } from '../../support/log';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openChains, openNode } from '../open-chains';

const MAX_PEM_BYTES = 2 ** 20;
/** A service manager kills a process that takes much longer to stop. */
const SECURING_MS = 60_000;

export interface ServeOptions extends NodeFlags {
  escrow: string;
  from: string;
  port: number;
  bind: string;
  publicUrl?: string;
  tlsCert?: string;
  tlsKey?: string;
  stakes?: string[];
  rules?: RuleSet[];
  fee?: number;
  fillTime?: number;
  revealWindow?: number;
  maxTables?: number;
  confirmations?: number;
}

function planOf(options: ServeOptions): TablePlan {
  const usual = DEFAULT_TABLE_PLAN;
  return {
    stakes: options.stakes?.map((text) => parseAmount(text, PKT)) ?? usual.stakes,
    rules: options.rules ?? usual.rules,
    feeBps: options.fee ?? usual.feeBps,
    fillSeconds: options.fillTime ?? usual.fillSeconds,
    revealWindow: options.revealWindow ?? usual.revealWindow,
  };
}

async function readTls({ tlsCert, tlsKey }: ServeOptions) {
  if (tlsCert === undefined || tlsKey === undefined) return undefined;
  const tls = {
    cert: await readLimited(tlsCert, MAX_PEM_BYTES),
    key: await readLimited(tlsKey, MAX_PEM_BYTES),
  };
  try {
    createSecureContext(tls);
    return tls;
  } catch (error) {
    const message = `${tlsCert} and ${tlsKey} are not a PEM certificate and its key (${toFailure(error).message}).`;
    throw new HongbaoError('invalid-input', message);
  }
}

export async function serve(context: CommandContext, options: ServeOptions): Promise<void> {
  const { dataFolder, approver, signal, terminal, flags } = context;
  const account = { address: requireAddress(options.from, '--from') };
  const escrow = requireAddress(options.escrow, '--escrow');
  const plan = planOf(options);
  const listening = { host: options.bind, port: options.port, tls: await readTls(options) };
  if (['0.0.0.0', '::'].includes(options.bind) && options.publicUrl === undefined) {
    terminal.say(
      'The invite below names no address that others can reach. Give one with --public-url.',
    );
  }

  const { manager } = createKeyServices({ dataFolder, keyFolder: flags.keystore });
  context.defer(() => manager.stop());
  await manager.start();
  const chains = openChains(context);
  const chain = await openNode(context, chains, options);
  const log = jsonLog((line) => process.stderr.write(line));
  const { publicUrl, maxTables } = options;
  const hosting = await startHosting({
    dataFolder,
    chain,
    outbox: chains.outbox,
    escrow,
    manager,
    account,
    approver,
    plan,
    maxTables,
    listening,
    publicUrl,
    log,
    signal,
  });
  context.defer(async () => {
    await hosting.stop();
    log('info', 'stopped');
  });

  const { invite, url } = hosting;
  // From here on nothing is asked, and Ctrl-C should reach the process as a signal.
  terminal.close();
  terminal.result({ invite, url, provider: account.address, escrow }, [invite]);
  log('info', 'listening', { url });
  if (!signal.aborted) await once(signal, 'abort');
  log('info', 'stopping', { tables: hosting.lobby.tableCount });
  await untilAborted(hosting.lobby.secureBonds(), AbortSignal.timeout(SECURING_MS)).catch(
    (error: unknown) => log('warn', 'bonds-not-secured', { ...toFailure(error) }),
  );
}
