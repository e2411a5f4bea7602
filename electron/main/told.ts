import { join } from 'node:path';
import * as z from 'zod';
import { hasCode } from '#shared/errors';
import { endingOf, type UntoldEnding } from '#shared/game/ending';
import { gameIdSchema } from '../game/record';
import type { GameStore } from '../game/store';
import { summaryOf } from '../game/view';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';

const MOST_HOSTED = 100;

const schema = z.object({
  knowsOfTray: z.boolean(),
  /** Games that the app has played, and whose ending the user has yet to hear of. */
  awaited: z.array(gameIdSchema),
  /** Hosted games that ended badly, newest first. No history keeps them. */
  hosted: z.array(z.object({ id: z.string(), text: z.string() })).default([]),
});

/** What the user has been told, kept from one launch to the next. */
export class Told {
  readonly #file: SettingsFile<typeof schema>;

  constructor(
    dataFolder: string,
    private readonly store: GameStore,
  ) {
    const blank = { knowsOfTray: false, awaited: [], hosted: [] };
    this.#file = new SettingsFile(
      join(dataFolder, 'told.json'),
      new StoredFormat(1, schema),
      blank,
    );
  }

  /** True once, or each time if that cannot be noted. */
  async isFirstClose(): Promise<boolean> {
    if ((await this.#file.read().catch(() => undefined))?.knowsOfTray) return false;
    await this.#file.update((told) => ({ ...told, knowsOfTray: true })).catch(() => undefined);
    return true;
  }

  awaitEndOf(id: string): Promise<void> {
    return this.#file.update((told) => ({ ...told, awaited: [...new Set([...told.awaited, id])] }));
  }

  noteHostedEnding(id: string, text: string): Promise<void> {
    return this.#file.update((told) => ({
      ...told,
      hosted: [{ id, text }, ...told.hosted].slice(0, MOST_HOSTED),
    }));
  }

  /** Hosted games, then played ones, each newest first. */
  async untoldEndings(): Promise<UntoldEnding[]> {
    const { awaited, hosted } = await this.#file.read();
    const endings = hosted.map((ending) => ({ ...ending, hasTable: false }));
    const stale: string[] = [];
    for (const id of awaited.toSorted().reverse()) {
      // The history names a game that cannot be read.
      const record = await this.store.get(id).catch((error: unknown) => {
        if (hasCode(error, 'not-found')) stale.push(id);
      });
      if (record?.play?.opened) stale.push(id);
      else if (record?.play?.outcome)
        endings.push({ id, text: endingOf(summaryOf(record)), hasTable: true });
    }
    if (stale.length > 0) await this.dismiss(stale);
    return endings;
  }

  dismiss(ids: string[]): Promise<void> {
    return this.#file.update((told) => ({
      ...told,
      awaited: told.awaited.filter((id) => !ids.includes(id)),
      hosted: told.hosted.filter(({ id }) => !ids.includes(id)),
    }));
  }
}
