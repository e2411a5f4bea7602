import type { WalletCalls } from '#shared/ipc/wallet';
import { startDesktopServices, type DesktopServices } from '../services/desktop';
import { PromptQueue } from '../signing/prompt-queue';
import { fileLog, logFileIn } from '../storage/log-file';
import { showPromptsInWindow } from './approval-window';
import { AtStake } from './at-stake';
import { forkUtility } from './fork-utility';
import { watchOverGames } from './game-watch';
import { accountHandlers } from './handlers/accounts';
import { appHandlers } from './handlers/app';
import { backupHandlers } from './handlers/backup';
import { deviceHandlers } from './handlers/devices';
import { gameHandlers } from './handlers/games';
import { hostingHandlers } from './handlers/hosting';
import { keyHandlers } from './handlers/keys';
import { networkHandlers } from './handlers/networks';
import { partyHandlers } from './handlers/party';
import { paymentHandlers } from './handlers/payments';
import { signerHandlers } from './handlers/signer';
import { watchOverHosting } from './hosting-watch';
import type { Handlers } from './ipc';
import type { LaunchOptions } from './launch-options';
import { installMenu } from './menu';
import { quitWithCare } from './quitting';
import { stayWhileAtStake } from './staying';
import { systemProxy } from './system-proxy';
import { Told } from './told';
import { recordTroubles } from './troubles';
import type { WalletWindow } from './wallet-window';

/** The menu and the USB libraries wait this long, so as not to hold up the first screen. */
const EXTRAS_AFTER_MS = 1000;

/** Starts the services and ties them to the windows. */
export async function startDesktop(
  options: LaunchOptions,
  wallet: WalletWindow,
): Promise<Handlers<WalletCalls>> {
  const log = fileLog(logFileIn(options.dataFolder));
  const reports = recordTroubles(log, wallet);
  const prompts = new PromptQueue();
  showPromptsInWindow(prompts);
  const services = await startDesktopServices({
    ...options,
    approver: prompts,
    log,
    systemProxy,
    fork: forkUtility,
  });
  announceChanges(services, wallet);
  const extras = setTimeout(() => {
    installMenu(services, wallet);
    void services.devices.watch();
  }, EXTRAS_AFTER_MS);
  services.onStop(() => clearTimeout(extras));
  const told = new Told(options.dataFolder, services.games.store);
  const atStake = new AtStake(services);
  const stopWatching = watchOverGames(services, wallet, told);
  watchOverHosting(services, wallet, told);
  stayWhileAtStake(services, wallet, atStake, told);
  quitWithCare(services, wallet, atStake, async () => {
    await stopWatching();
    prompts.rejectAll();
    await services.stop();
  });

  return {
    ...appHandlers(services, wallet, reports, told),
    ...accountHandlers(services),
    ...networkHandlers(services, wallet),
    ...gameHandlers(services, wallet),
    ...hostingHandlers(services),
    ...partyHandlers(services, wallet),
    ...keyHandlers(services, wallet),
    ...backupHandlers(services, wallet),
    ...deviceHandlers(services, wallet),
    ...paymentHandlers(services, wallet),
    ...signerHandlers(services, wallet),
  };
}

function announceChanges(services: DesktopServices, wallet: WalletWindow): void {
  const { keys, currentAccount, chains, games, knownHosts, lossLimit, hosting } = services;
  const sources = [
    ['accounts', [keys.manager.events, keys.labels.changed, currentAccount.changed]],
    ['networks', [chains.networks.changed]],
    ['games', [games.player.changed, games.store.changed, lossLimit.changed]],
    ['balances', [games.player.finished, games.guard.changed]],
    ['lobby', [games.hosts.lobbyChanged, knownHosts.changed]],
    ['party', [services.parties.changed]],
    ['hosting', [hosting.changed]],
  ] as const;
  for (const [topic, emitters] of sources) {
    for (const emitter of emitters) emitter.subscribe(() => wallet.announce(topic));
  }
}
