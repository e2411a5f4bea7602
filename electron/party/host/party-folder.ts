// What is stored of the party that is being hosted.
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HongbaoError } from '#shared/errors';
import { SEATS } from '#shared/game/rules';
import { isPlayChainId } from '#shared/party/rules';
import { tryFileLock } from '../../storage/file-lock';
import { partyFormat, type PartyRecord } from './record';

const LOCK_TRIES = 50;
const LOCK_RETRY_MS = 100;
/** Both of a game's deadlines have passed by then. */
const GAME_MS = 2 * 60 * 60_000;

const recordFile = (dataFolder: string) => join(dataFolder, 'party', 'hosted.json');
export const playFolder = (dataFolder: string) => join(dataFolder, 'party', 'play-money');

/** The party that was being hosted when Hongbao last stopped. */
export function readHostedParty(dataFolder: string): Promise<PartyRecord | undefined> {
  return partyFormat.read(recordFile(dataFolder));
}

export function writeHostedParty(dataFolder: string, record: PartyRecord): Promise<void> {
  return partyFormat.write(recordFile(dataFolder), record);
}

export async function forgetHostedParty(dataFolder: string): Promise<void> {
  await rm(recordFile(dataFolder), { force: true });
  await rm(playFolder(dataFolder), { recursive: true, force: true, maxRetries: 5 });
}

export async function assertNoneInMidGame(dataFolder: string): Promise<void> {
  const stored = await readHostedParty(dataFolder);
  if (stored?.room.round?.staked.length !== SEATS) return;
  if (Date.now() - (await stat(recordFile(dataFolder))).mtimeMs > GAME_MS) return;
  const { chainId, person } = stored;
  const where = isPlayChainId(chainId) ? '--practice' : `--network ${chainId} --from ${person}`;
  const message = `An earlier party is in mid-game. Finish it with \`hongbao party ${where}\`.`;
  throw new HongbaoError('already-exists', message);
}

/** The chain of a host that was killed holds the lock for a moment more, while it saves its state. */
export async function lockParty(dataFolder: string) {
  for (let tries = 0; tries < LOCK_TRIES; tries++) {
    const lock = await tryFileLock(join(dataFolder, 'party', 'lock'));
    if (lock) return lock;
    await sleep(LOCK_RETRY_MS);
  }
  const message = 'Another Hongbao window or command is hosting a party from this data folder.';
  throw new HongbaoError('already-exists', message);
}
