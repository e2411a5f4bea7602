import type { Address } from '#shared/primitives';
import { shorten } from '#shared/text';
import type { GameStore } from '../store';
import { hostThatSatIn } from '../view';

/** How far back a host's conduct is remembered. */
const GAMES_REMEMBERED = 1000;

/** What the user's own games have shown of hosts. */
export class HostRecord {
  readonly #finished = new Map<string, Address | undefined>();

  constructor(private readonly store: GameStore) {}

  async warningsAbout(host: Address): Promise<string[]> {
    let count = 0;
    for (const id of (await this.store.ids()).slice(0, GAMES_REMEMBERED))
      if ((await this.#culpritOf(id)) === host) count++;
    if (count === 0) return [];
    const games = count === 1 ? 'one of your games' : `${count} of your games`;
    return [
      `In ${games}, this host (${shorten(host)}) acknowledged a Reveal and then sat on it. A host that does so may be trying to take stakes.`,
    ];
  }

  async #culpritOf(id: string): Promise<Address | undefined> {
    if (this.#finished.has(id)) return this.#finished.get(id);
    // The history is where a damaged game is reported.
    const record = await this.store.get(id).catch(() => undefined);
    const culprit = record && hostThatSatIn(record);
    if (!record?.play || record.play.outcome) this.#finished.set(id, culprit);
    return culprit;
  }
}
