import { join } from 'node:path';
import { HongbaoError, toFailure } from '#shared/errors';
import { isLoopback } from '#shared/url';
import { Networks } from '../chain/networks';
import type { PracticeNetwork } from '../game/practice/practice-network';
import type { Fork } from '../link/fork';
import { Links } from '../link/links';
import { Invitations } from '../party/invitations';
import { Outbox } from '../sending/outbox';
import type { Log } from '../support/log';
import type { SystemProxy } from '../support/proxy';

export interface ChainOptions {
  dataFolder: string;
  log: Log;
  /** Set on the fallback Electron runtime, which is for play money only. */
  loopbackOnly?: boolean;
  systemProxy?: SystemProxy | undefined;
  /** DHT nodes, as HOST:PORT, in place of the public ones. */
  bootstrap?: string[] | undefined;
  fork?: Fork | undefined;
}

export function createChainServices(options: ChainOptions) {
  const { dataFolder, log, loopbackOnly, systemProxy, bootstrap, fork } = options;
  let loading: Promise<PracticeNetwork> | undefined;
  const practice = () =>
    (loading ??= import('../game/practice/practice-network').then(
      ({ PracticeNetwork }) => new PracticeNetwork(join(dataFolder, 'practice'), log),
    ));

  const assertAllowed = (url: string) => {
    if (!loopbackOnly || isLoopback(new URL(url).hostname)) return;
    const message =
      'This copy runs on the fallback Electron, so it connects only to this computer.';
    throw new HongbaoError('forbidden', message);
  };
  const locatePractice = async () => (await (await practice()).endpoints()).rpcUrl;
  const links = new Links({ bootstrap, assertAllowed, log, fork });
  const invitations = new Invitations(dataFolder, links);
  const locateParty = (id: string) => invitations.locate(id, 'node');
  const networks = new Networks(dataFolder, {
    locatePractice,
    locateParty,
    assertAllowed,
    systemProxy,
  });
  const outbox = new Outbox(join(dataFolder, 'activity'));
  outbox.watcher.failed.subscribe((error) =>
    log('warn', 'activity-failed', { ...toFailure(error) }),
  );

  const stop = async () => {
    outbox.watcher.stop();
    networks.close();
    await links.stop();
    await (await loading)?.stop();
  };
  return { networks, outbox, links, invitations, practice, assertAllowed, systemProxy, stop };
}

export type ChainServices = ReturnType<typeof createChainServices>;
