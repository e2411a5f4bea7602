import { join } from 'node:path';
import { HongbaoError } from '#shared/errors';
import { isLoopback } from '#shared/url';
import { Networks } from '../chain/networks';
import type { PracticeNetwork } from '../game/practice/practice-network';
import type { Log } from '../support/log';

export interface ChainOptions {
  dataFolder: string;
  log: Log;
  /** Set on the fallback Electron runtime, which is for play money only. */
  loopbackOnly?: boolean;
}

export function createChainServices({ dataFolder, log, loopbackOnly }: ChainOptions) {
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
  const networks = new Networks(dataFolder, { locatePractice, assertAllowed });

  const stop = async () => {
    networks.close();
    await (await loading)?.stop();
  };
  return { networks, practice, assertAllowed, stop };
}

export type ChainServices = ReturnType<typeof createChainServices>;
