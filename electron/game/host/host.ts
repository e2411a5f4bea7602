import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { AccountChoice } from '#shared/account';
import { HongbaoError, toFailure } from '#shared/errors';
import type { Deployment } from '#shared/network';
import { hexSchema } from '#shared/primitives';
import type { AccountManager } from '../../accounts/manager';
import type { AuditLog } from '../../audit/audit-log';
import type { Chain } from '../../chain/chain';
import type { Outbox } from '../../sending/outbox';
import { Sender } from '../../sending/sender';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import { StoredFormat } from '../../storage/stored-format';
import { briefly } from '../../support/briefly';
import type { Log } from '../../support/log';
import { healthCheck, type Health } from './health';
import { lockFolder } from './hosting-folders';
import { Lobby, type LobbyPlan } from './lobby';
import { hostRule } from './signing-rule';
import { openTableStore, type HostContext } from './context';
import { DEFAULT_LIMITS, type Limits } from './limits';
import { HostServer, type Listening } from './server';

const CLOCK_FRESH_MS = 1000;

export interface HostOptions {
  chain: Chain;
  outbox: Outbox;
  deployment: Deployment;
  /** Holds `account`, unlocked for as long as the host runs. */
  manager: AccountManager;
  account: AccountChoice;
  /** For this account, chain and escrow alone. */
  folder: string;
  plan: LobbyPlan;
  listening: Listening;
  log: Log;
  audit?: AuditLog;
  limits?: Partial<Limits>;
  onEnded?: HostContext['onEnded'];
}

export interface Host {
  url: string;
  folder: string;
  lobby: Lobby;
  health(): Promise<Health>;
  /** Cancels the tables that are still filling. Started games are resumed by the next run. */
  stop(): Promise<void>;
}

export async function startHost(options: HostOptions): Promise<Host> {
  const { chain, deployment, account, folder, log, onEnded } = options;
  const lock = await lockFolder(folder);
  if (!lock) {
    throw new HongbaoError(
      'already-exists',
      `${account.address} is already hosting on this escrow.`,
    );
  }

  const { network } = chain;
  const rule = standingRule(hostRule(network, deployment, account.address));
  const signer = new Signer(options.manager, rule, { audit: options.audit });
  const sender = new Sender(options.outbox, signer);
  const now = briefly(CLOCK_FRESH_MS, () => chain.now());
  const store = openTableStore(folder);
  const context = { chain, network, deployment, signer, account, sender, now, store, log, onEnded };
  const lobby = new Lobby(context, options.plan);
  const health = healthCheck(context, lobby);

  let server: HostServer | undefined;
  const stop = async () => {
    await lobby.stop();
    await server?.close();
    await lock.close();
  };
  try {
    server = new HostServer(context, lobby, health, options.listening, {
      ...DEFAULT_LIMITS,
      ...options.limits,
    });
    await adoptPendingFile(options);
    options.outbox.watcher.watch(chain);
    await lobby.resume();
    return { url: await server.listen(), folder, lobby, health, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

const pendingFormat = new StoredFormat(1, z.object({ pending: z.array(hexSchema) }));

/** Hosts once kept their unconfirmed transactions in a file of their own. These join the outbox. */
async function adoptPendingFile(options: HostOptions): Promise<void> {
  const { chain, outbox, account, deployment, folder, log } = options;
  const file = join(folder, 'pending.json');
  try {
    for (const signed of (await pendingFormat.read(file))?.pending ?? [])
      await outbox.adopt(chain, signed, { from: account.address, deployment });
    await rm(file, { force: true });
  } catch (error) {
    // The tables ask for their calls again, so hosting goes on without it.
    log('warn', 'pending-file-unread', { ...toFailure(error) });
  }
}
