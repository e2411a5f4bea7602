import { join } from 'node:path';
import * as z from 'zod';
import type { GameStore } from './store';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import type { Deployments } from '../payments/deployments';

const schema = z.object({ newestGame: z.string() });

/** Remembers the escrow of every stored game, without reading a long history at each start. */
export class PlayedEscrows {
  readonly #progress: SettingsFile<typeof schema>;
  readonly #notedGames = new Set<string>();
  readonly #notedEscrows = new Set<string>();
  #stopped = false;

  constructor(
    dataFolder: string,
    private readonly store: GameStore,
    private readonly deployments: Deployments,
  ) {
    const path = join(dataFolder, 'escrows-searched.json');
    this.#progress = new SettingsFile(path, new StoredFormat(1, schema), { newestGame: '' });
  }

  async note(id: string): Promise<void> {
    if (this.#notedGames.has(id)) return;
    this.#notedGames.add(id);
    // The history is where a damaged game is reported.
    const play = (await this.store.get(id).catch(() => undefined))?.play;
    if (!play) return;
    const key = play.network.id + play.deployment.escrow;
    if (this.#notedEscrows.has(key)) return;
    await this.deployments.remember(play.network, play.deployment.escrow);
    this.#notedEscrows.add(key);
  }

  /** Takes in the games stored since the last time, such as those played from the command line. */
  async catchUp(): Promise<void> {
    const { newestGame } = await this.#progress.read();
    const ids = (await this.store.ids()).filter((id) => id > newestGame);
    for (const id of ids) {
      if (this.#stopped) return;
      await this.note(id);
    }
    const [newest] = ids;
    if (newest) await this.#progress.update(() => ({ newestGame: newest }));
  }

  stop(): void {
    this.#stopped = true;
  }
}
