import { hasCode } from '#shared/errors';
import type { Network } from '#shared/network';
import { CurrentAccount } from '../accounts/current-account';
import { KeyFolderChoice } from '../accounts/keystore/folder-choice';
import { KnownHosts } from '../game/player/known-hosts';
import { HostingSwitch } from '../game/host/hosting-switch';
import type { Fork } from '../link/fork';
import { Sender } from '../sending/sender';
import type { Approver } from '../signing/approver';
import { listFolder } from '../storage/files';
import { SET_ASIDE_WARNING } from '../storage/settings-file';
import { CleanUps } from '../support/clean-ups';
import type { Log } from '../support/log';
import type { SystemProxy } from '../support/proxy';
import { createChainServices } from './chains';
import { createDeviceServices } from './devices';
import { createGameServices } from './games';
import { createKeyServices } from './keys';
import { startParties } from './parties';
import { createSigningServices } from './signing';

export interface DesktopOptions {
  dataFolder: string;
  keyFolder?: string | undefined;
  lightKdf: boolean;
  ledgerTcp?: string | undefined;
  trezorUdp?: string | undefined;
  bootstrap?: string[] | undefined;
  onFallbackRuntime: boolean;
  approver: Approver;
  systemProxy?: SystemProxy;
  fork?: Fork;
  log: Log;
}

/** A chosen folder on a disk that is gone must not keep the user from the screen that changes it. */
async function standInKeyFolder({
  dataFolder,
  onFallbackRuntime,
}: DesktopOptions): Promise<string | undefined> {
  const choice = new KeyFolderChoice(dataFolder, onFallbackRuntime);
  try {
    await listFolder(await choice.resolve());
    return undefined;
  } catch (error) {
    if (!hasCode(error, 'file-failed')) throw error;
    process.emitWarning(
      `${error.message} Until the next start, the key folder is ${choice.standard}.`,
      SET_ASIDE_WARNING,
    );
    return choice.standard;
  }
}

/** Everything behind the app's windows. */
export async function startDesktopServices(options: DesktopOptions) {
  const { dataFolder, approver, log } = options;
  const devices = createDeviceServices({ ...options, onDemand: true });
  const keyFolder = options.keyFolder ?? (await standInKeyFolder(options));
  const keys = createKeyServices({ ...options, keyFolder, extraBackends: devices.backends });
  const { manager, labels } = keys;
  const chains = createChainServices({ ...options, loopbackOnly: options.onFallbackRuntime });
  const { outbox } = chains;
  const fundsOn = (network: Network) => ({ chain: chains.networks.chain(network), outbox });
  const signing = createSigningServices({ dataFolder, manager, approver, labels, fundsOn });
  const sender = new Sender(outbox, signing.signer);
  const games = createGameServices({ dataFolder, chains, manager, sender, ...signing });
  const knownHosts = new KnownHosts(dataFolder, chains.networks, games.hosts);
  const hosting = new HostingSwitch({ dataFolder, outbox, approver, log, manager });
  const currentAccount = new CurrentAccount(dataFolder);

  await manager.start();
  const { audit } = signing;
  const parties = startParties({
    dataFolder,
    chains,
    games,
    hosting,
    sender,
    approver,
    audit,
    log,
  });
  const cleanUps = new CleanUps();
  /** For a service that is started later, when it is first wanted. */
  const onStop = cleanUps.add;
  const stop = async () => {
    await cleanUps.run();
    await parties.stop();
    await hosting.turnOff();
    await games.stop();
    await chains.stop();
    await manager.stop();
  };
  return {
    options,
    keys,
    devices,
    currentAccount,
    ...signing,
    chains,
    sender,
    games,
    knownHosts,
    hosting,
    parties,
    onStop,
    stop,
  };
}

export type DesktopServices = Awaited<ReturnType<typeof startDesktopServices>>;
