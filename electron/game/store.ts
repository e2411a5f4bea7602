import type { FileHandle } from 'node:fs/promises';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { hexlify, id as hashText } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { tryFileLock } from '../storage/file-lock';
import { RecordFolder } from '../storage/record-folder';
import { Emitter } from '../support/emitter';
import { gameFormat, isLive, type GameRecord, type GameRecordSchema } from './record';
import { replay } from './replay';

/** Ids sort by time, and end in a digest of what makes a game the same game. */
export function gameId(createdAt: number, ...identity: string[]): string {
  return `${String(createdAt).padStart(13, '0')}-${hashText(identity.join()).slice(2, 18)}`;
}

/** The user's games, played and imported, one file each. */
export class GameStore {
  /** Fires with the id of a game that this process changed. */
  readonly changed = new Emitter<string>();
  readonly #records: RecordFolder<GameRecordSchema>;

  constructor(folder: string) {
    this.#records = new RecordFolder(folder, gameFormat);
  }

  liveIds(): Promise<string[]> {
    return this.#records.ids('live');
  }

  /** Newest first. */
  async ids(): Promise<string[]> {
    const ids = new Set([...(await this.liveIds()), ...(await this.#records.ids('finished'))]);
    return [...ids].sort().reverse();
  }

  async get(id: string): Promise<GameRecord> {
    const record = await this.#records.read(id);
    if (!record) throw new HongbaoError('not-found', `There is no game ${id}.`);
    return record;
  }

  /** For whoever is about to remove an account's means of signing. */
  async assertNotPlaying(account: Address): Promise<void> {
    const records = await Promise.all((await this.liveIds()).map((id) => this.get(id)));
    if (!records.some((record) => isLive(record) && record.play.account.address === account))
      return;
    throw new HongbaoError(
      'forbidden',
      'This account is in a game, and may have to sign. Finish that first.',
    );
  }

  async has(id: string): Promise<boolean> {
    return (await this.#records.read(id)) !== undefined;
  }

  async save(record: GameRecord): Promise<void> {
    const { id } = record;
    await (isLive(record)
      ? this.#records.write(id, 'live', record)
      : this.#records.finish(id, record));
    this.changed.emit(id);
  }

  /** The right to play a live game, which one process holds at a time. Nothing if another has it. */
  claim(id: string): Promise<FileHandle | undefined> {
    return tryFileLock(this.#lockFile(id));
  }

  /** Only for a finished game: two processes could each lock their own copy of a removed file. */
  async forgetClaim(id: string): Promise<void> {
    await rm(this.#lockFile(id), { force: true });
  }

  /** Adds someone's transcript to the history, whatever its verdict. Adding it again does nothing. */
  async import(bytes: Uint8Array): Promise<{ id: string; isNew: boolean }> {
    const { opening, verdict } = replay(bytes);
    const transcript = hexlify(bytes);
    const createdAt = Date.now();
    const id = gameId(createdAt, transcript);
    const existing = (await this.ids()).find((other) => other.endsWith(id.slice(-16)));
    if (existing) return { id: existing, isNew: false };

    const { session, terms } = opening;
    await this.save({ id, createdAt, transcript, session, terms, verdict: verdict.verdict });
    return { id, isNew: true };
  }

  async markOpened(id: string): Promise<void> {
    const record = await this.get(id);
    const { play } = record;
    if (play?.outcome && !play.opened)
      await this.save({ ...record, play: { ...play, opened: true } });
  }

  #lockFile(id: string): string {
    return join(this.#records.path, 'locks', id);
  }
}
