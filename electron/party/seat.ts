import { setTimeout as sleep } from 'node:timers/promises';
import type { AccountChoice } from '#shared/account';
import { toFailure } from '#shared/errors';
import { STAKES_IN_A_GIFT } from '#shared/party/rules';
import type { Wish } from '#shared/party/view';
import type { Hex } from '#shared/primitives';
import type { LiveGame } from '../game/player/live-game';
import type { Player } from '../game/player/player';
import type { Venue } from '../game/player/venue';
import { Emitter } from '../support/emitter';
import { partyTerms } from './venue';

/** The host's node may have seen the welcome gift a few blocks before the guest's. */
const LOOKS_FOR_GIFT = 5;

const CALLED_OFF = 'That table was called off before it started, and nothing was taken.';

export interface SeatOffer {
  session: Hex;
  stake: bigint;
  venue(): Promise<Venue>;
}

/** Asks for the user's Stake when their turn comes: once for each time that they said they were ready. */
export class Seat {
  readonly staked = new Emitter<LiveGame>();
  /** Fires with what the user is now taken to want. */
  readonly lost = new Emitter<Wish>();
  /** Why the last Stake was not signed or not taken. */
  refusal: string | undefined;
  #isWanted = false;
  #stakedAt?: Hex | undefined;
  #asking?: { session: Hex; withdraw: AbortController; done: Promise<void> } | undefined;

  constructor(
    private readonly player: Player,
    private readonly account: AccountChoice,
  ) {}

  want(isWanted: boolean): void {
    this.#isWanted = isWanted;
    if (isWanted) this.refusal = undefined;
    else this.#asking?.withdraw.abort();
  }

  /** With nothing, or with another table, an open request is withdrawn. */
  offer(offer: SeatOffer | undefined): void {
    if (this.#asking && this.#asking.session !== offer?.session) this.#asking.withdraw.abort();
    if (!offer || !this.#isWanted || this.#asking || offer.session === this.#stakedAt) return;
    const withdraw = new AbortController();
    const done = this.#stake(offer, withdraw.signal)
      .catch((error: unknown) => {
        if (!withdraw.signal.aborted) this.#refuse(toFailure(error).message);
      })
      .finally(() => (this.#asking = undefined));
    this.#asking = { session: offer.session, withdraw, done };
  }

  async stop(): Promise<void> {
    this.want(false);
    await this.#asking?.done;
  }

  async #stake(offer: SeatOffer, signal: AbortSignal): Promise<void> {
    const { player, account } = this;
    const { session, stake } = offer;
    const venue = await offer.venue();
    for (let looks = 1; looks < LOOKS_FOR_GIFT; looks++) {
      if ((await player.readiness(venue, account.address)).pkt >= stake) break;
      await sleep(venue.chain.paceMs, undefined, { signal });
    }
    const table = { session, terms: partyTerms(stake) };
    const budget = stake * STAKES_IN_A_GIFT;
    const game = await player.join({ venue, table, account, budget, exactly: true, signal });
    [this.#isWanted, this.#stakedAt] = [false, session];
    const stopWatching = game.changed.subscribe(() => {
      const isCalledOff = game.awaitsStart && game.view().phase === 'lapsing';
      if (game.stakeRefusal === undefined && !isCalledOff) return;
      stopWatching();
      // Unless the user is ready for another already.
      if (this.#isWanted || this.#stakedAt !== session) return;
      this.#stakedAt = undefined;
      if (game.stakeRefusal) this.#refuse(game.stakeRefusal);
      else this.#refuse(CALLED_OFF, 'undecided');
    });
    this.staked.emit(game);
  }

  #refuse(reason: string, wish: Wish = 'watching'): void {
    [this.#isWanted, this.refusal] = [false, reason];
    this.lost.emit(wish);
  }
}
