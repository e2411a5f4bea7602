import { ONE_PKT } from '#shared/amount';
import { toFailure } from '#shared/errors';
import { PRACTICE_HOST } from '#shared/practice';
import type { Chain } from '../../chain/chain';
import type { Log } from '../../support/log';
import { Loop, type Pause } from '../../support/loop';
import { HostClient } from '../player/host-client';
import { Player } from '../player/player';
import { enterVenue, readLobby, type Venue } from '../player/venue';
import { GameStore } from '../store';
import type { PracticeAccounts } from './practice-accounts';

const BUDGET = 100_000n * ONE_PKT;
const IDLE_MS = 10 * 60_000;

/** Ordinary players, on the same code as the user, who fill any table where someone is waiting. */
export class Bots {
  readonly #host: HostClient;
  readonly #player: Player;
  readonly #loop: Loop;
  #venue?: Venue;

  constructor(
    private readonly chain: Chain,
    private readonly accounts: PracticeAccounts,
    { hostUrl, folder, log }: { hostUrl: string; folder: string; log: Log },
  ) {
    const { signer, sender } = accounts;
    this.#host = new HostClient(() => Promise.resolve(hostUrl));
    this.#player = new Player({
      store: new GameStore(folder),
      signer,
      sender,
      chainFor: () => Promise.resolve(chain),
      hostAt: () => this.#host,
    });
    this.#loop = new Loop(
      () => this.#step(),
      (error) => log('warn', 'bots-failed', { ...toFailure(error) }),
    );
    this.#host.lobbyChanged.subscribe(() => this.#loop.wake());
    this.#host.disconnected.subscribe(() => this.#loop.wake());
  }

  async stop(): Promise<void> {
    await this.#loop.stop();
    await this.#player.stop();
    this.#host.close();
  }

  async #step(): Promise<Pause> {
    await this.#player.resume();

    const venue = (this.#venue ??= await enterVenue(this.chain, this.#host, {
      hostUrl: PRACTICE_HOST,
    }));
    const [table] = (await readLobby(venue, { subscribe: true, occupied: true })).tables;
    const seated = this.#player.liveGames.filter(({ record }) => record.session === table?.session);
    const account = this.accounts.bots.find(({ address }) =>
      seated.every(({ record }) => record.play.account.address !== address),
    );
    if (!table || !account) return IDLE_MS;
    const { address } = account;
    await this.#player.join({ venue, table, account: { address }, budget: BUDGET, exactly: true });
    return 0;
  }
}
