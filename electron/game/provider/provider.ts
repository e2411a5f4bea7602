import { join } from 'node:path';
import type { AccountChoice } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { Deployment } from '#shared/network';
import type { AccountManager } from '../../accounts/manager';
import type { AuditLog } from '../../audit/audit-log';
import type { Chain } from '../../chain/chain';
import { Relay } from '../../sending/relay';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import { tryFileLock } from '../../storage/file-lock';
import type { Log } from '../../support/log';
import { Floor, type FloorPlan } from './floor';
import { hostRule } from './host-rule';
import { openTableStore } from './house';
import { DEFAULT_LIMITS, type Limits } from './limits';
import { ProviderServer, type Listening } from './server';

export interface ProviderOptions {
  chain: Chain;
  deployment: Deployment;
  /** Holds `account`, unlocked for as long as the provider runs. */
  manager: AccountManager;
  account: AccountChoice;
  /** For this account, chain and escrow alone. */
  folder: string;
  plan: FloorPlan;
  listening: Listening;
  log: Log;
  audit?: AuditLog;
  limits?: Partial<Limits>;
}

export interface Provider {
  url: string;
  floor: Floor;
  /** Cancels the tables that are still filling. Started games are resumed by the next run. */
  stop(): Promise<void>;
}

export async function startProvider(options: ProviderOptions): Promise<Provider> {
  const { chain, deployment, account, folder, log } = options;
  const lock = await tryFileLock(join(folder, 'lock'));
  if (!lock) {
    throw new HongbaoError(
      'already-exists',
      `${account.address} is already hosting on this escrow.`,
    );
  }

  const { network } = chain;
  const rule = standingRule(hostRule(network, deployment, account.address));
  const signer = new Signer(options.manager, rule, { audit: options.audit });
  const relay = new Relay({ chain, signer, account, log, file: join(folder, 'pending.json') });
  const store = openTableStore(folder);
  const house = { chain, network, deployment, signer, account, relay, store, log };
  const floor = new Floor(house, options.plan);

  let server: ProviderServer | undefined;
  const stop = async () => {
    // Together: a dealer may be waiting on a transaction, and only stopping the relay frees it.
    await Promise.all([floor.stop(), relay.stop()]);
    await server?.close();
    await lock.close();
  };
  try {
    server = new ProviderServer(house, floor, options.listening, {
      ...DEFAULT_LIMITS,
      ...options.limits,
    });
    await floor.resume();
    return { url: await server.listen(), floor, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
