import { join } from 'node:path';
import * as z from 'zod';
import { ONE_PKT } from '#shared/amount';
import type { Terms } from '#shared/game/rules';
import { deploymentSchema } from '#shared/network';
import { PRACTICE_NETWORK } from '#shared/practice';
import type { Chain } from '../../chain/chain';
import { chainAt } from '../../chain/connect';
import { startAnvil } from './anvil';
import { CleanUps } from '../../support/clean-ups';
import type { Log } from '../../support/log';
import { DEFAULT_MAX_TABLES } from '../host/limits';
import { startHost, type Host } from '../host/host';
import { Bots } from './bots';
import type { PracticeAccounts } from './practice-accounts';
import { ensureGenesis, type PracticeEscrow } from './genesis';

const HEARTBEAT_MS = 30_000;
/** Carries the chain's clock past a cancelled table's `startBy`, so that its Stakes lapse. */
const BEATS_AFTER_LAST_TABLE = 22;

const OFFERS: Terms[] = [
  { amount: 10n * ONE_PKT, rules: 'fair', feeBps: 100 },
  { amount: 100n * ONE_PKT, rules: 'fair', feeBps: 100 },
  { amount: 10n * ONE_PKT, rules: 'classic', feeBps: 100 },
];

export const endpointsSchema = z.object({
  rpcUrl: z.string(),
  hostUrl: z.string(),
  deployment: deploymentSchema,
  /** Serves the games that were begun on the first escrow, if this chain has one. */
  firstHostUrl: z.string().optional(),
});
export type Endpoints = z.output<typeof endpointsSchema>;

export interface PracticeHost {
  endpoints: Endpoints;
  /** Resolves if the chain's process ends, for whatever reason. */
  exited: Promise<unknown>;
  stop(): Promise<void>;
}

/** Wallets tell time by blocks, and anvil makes none unasked. Gives the function that stops it. */
function keepTime(chain: Chain, hosts: Host[]): () => void {
  let beatsLeft = BEATS_AFTER_LAST_TABLE;
  const beat = () => {
    if (hosts.some(({ lobby }) => lobby.tableCount > 0)) beatsLeft = BEATS_AFTER_LAST_TABLE;
    if (beatsLeft-- > 0) chain.node.request('evm_mine', [], z.unknown()).catch(() => undefined);
  };
  beat();
  const timer = setInterval(beat, HEARTBEAT_MS);
  return () => clearInterval(timer);
}

/** Runs the chain, the provider and the bots. The caller holds the folder's lock. */
export async function startPracticeHost(
  folder: string,
  lockFd: number,
  accounts: PracticeAccounts,
  log: Log,
): Promise<PracticeHost> {
  const { add: undo, run: stop } = new CleanUps();
  try {
    const anvil = await startAnvil(folder, lockFd);
    undo(() => anvil.stop());
    const chain = chainAt(PRACTICE_NETWORK, () => Promise.resolve([anvil.url]));
    undo(() => chain.close());

    const hosts: Host[] = [];
    const hostOn = async ({ deployment, folder }: PracticeEscrow) => {
      const host = await startHost({
        chain,
        outbox: accounts.sender.outbox,
        deployment,
        log,
        manager: accounts.manager,
        account: accounts.host,
        folder: join(folder, 'host'),
        plan: {
          offers: OFFERS,
          fillSeconds: 600,
          revealWindow: 900,
          maxTables: DEFAULT_MAX_TABLES,
        },
        listening: { host: '127.0.0.1', port: 0 },
      });
      undo(() => host.stop());
      hosts.push(host);
      const bots = new Bots(chain, accounts, {
        hostUrl: host.url,
        folder: join(folder, 'bots'),
        log,
      });
      undo(() => bots.stop());
      return host.url;
    };

    const { first, second } = await ensureGenesis(chain, accounts, folder);
    const endpoints = {
      rpcUrl: anvil.url,
      hostUrl: await hostOn(second),
      deployment: second.deployment,
      firstHostUrl: first && (await hostOn(first)),
    };
    undo(keepTime(chain, hosts));
    return { endpoints, exited: anvil.exited, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
