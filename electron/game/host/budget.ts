import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import type { Hex } from '#shared/primitives';
import { escrowOf } from '../../chain/contracts/escrow-of';
import { Token } from '../../chain/contracts/token';
import { mostPerGas } from '../../sending/fees';
import { highestFee, priceCall, type Estimate } from '../../sending/pricing';
import { briefly } from '../../support/briefly';
import { Queue } from '../../support/queue';
import { bondFor } from './bonds';
import type { HostContext } from './context';

/**
 * No node can estimate a call to a game that has yet to start. So it is asked what recording one
 * secret costs, and the rest is counted in those: a start with five Permits, and the dearest end,
 * in which the secrets come one at a time and the payout fills six empty balances.
 * Each has one to spare.
 */
export const RECORDINGS = { 1: { toStart: 7n, toEnd: 9n }, 2: { toStart: 10n, toEnd: 11n } };
const FRESH_MS = 1000;
const PRICE_FRESH_MS = 60_000;

/** A game that the host has sent a start for. */
export interface Liability {
  session: Hex;
  stake: bigint;
  /** Until then, its bond and the fee for its start are still in the host's balances. */
  isMined: boolean;
  /** The host's secret is on record, or the game has ended. */
  isBondSafe: boolean;
}

interface Holdings {
  games: Liability[];
  pkt: bigint;
  coins: bigint;
  /** At today's fees. */
  recording: Estimate;
}

type Check = (estimate: Estimate) => Promise<void>;

/** Keeps the host from promising, or spending, what its games in play will need. */
export class Budget {
  readonly #read: () => Promise<Holdings>;
  /** Strangers can ask as often as they like: the node is not. */
  readonly #recent = briefly(FRESH_MS, () => this.#read());
  readonly #starts = new Queue();
  readonly #spending = new Queue();
  readonly #counts: { toStart: bigint; toEnd: bigint };
  readonly #shortOfGas: string;

  constructor(
    private readonly context: HostContext,
    private readonly liabilities: () => Liability[],
  ) {
    const { chain, deployment, account } = context;
    const token = new Token(chain, deployment.token);
    const escrow = escrowOf(chain, deployment);
    const call = { standIn: escrow.recordingStandIn() };
    const price = briefly(PRICE_FRESH_MS, () => priceCall(chain, account.address, call), FRESH_MS);
    this.#counts = RECORDINGS[escrow.version];
    this.#shortOfGas = `it is short of ${coinOf(chain.network).symbol} for gas`;
    this.#read = async () => {
      // Taken first, so that a start which is mined meanwhile counts twice, and never not at all.
      const games = liabilities();
      const [balance, allowance, coins, fees, estimate] = await Promise.all([
        token.balanceOf(account.address),
        token.allowance(account.address, deployment.escrow),
        chain.balance(account.address),
        chain.fees(),
        price(),
      ]);
      const pkt = balance < allowance ? balance : allowance;
      return { games, pkt, coins, recording: { ...estimate, fees } };
    };
  }

  /** Why it could not start another game, if it could not. Nothing is set aside. */
  async shortfall(stake: bigint): Promise<string | undefined> {
    return this.#shortfall(await this.#recent(), stake);
  }

  /** The same, as an error. A table tries again, since a game that ends frees its bond. */
  async assertMayStart(stake: bigint): Promise<void> {
    refuseStart(await this.shortfall(stake));
  }

  /**
   * Throws unless the host can afford this start beside all its other games. `commit` must make it
   * one of the liabilities: starts are judged one at a time, so each counts those before it.
   */
  admit(session: Hex, stake: bigint, start: Estimate, commit: () => Promise<void>): Promise<void> {
    return this.#starts.run(async () => {
      const holdings = await this.#read();
      const games = holdings.games.filter((game) => game.session !== session);
      refuseStart(this.#shortfall({ ...holdings, games }, stake, start));
      await commit();
    });
  }

  /**
   * For any call but the one that records the host's secret. When gas is short, `send` gets a check
   * which refuses a fee that is needed for those. `saved` is a game whose bond this call returns.
   */
  async sparingBonds(send: (check?: Check) => Promise<void>, saved?: Hex): Promise<void> {
    const { chain, sender, account } = this.context;
    const holdings = await this.#recent().catch(() => undefined);
    // A budget that cannot be read is no reason to leave a game unfinished.
    if (!holdings || holdings.coins >= this.#toFinish(holdings)) return send();

    const check: Check = async (estimate) => {
      const atRisk = this.liabilities().filter(
        ({ session, isBondSafe }) => !isBondSafe && session !== saved,
      );
      if (atRisk.length === 0) return;
      const kept = BigInt(atRisk.length) * highestFee(holdings.recording);
      const free = await sender.outbox.freeBalance(chain, account.address);
      if (free >= kept + highestFee(estimate)) return;
      const message = `The host sends only what saves its bonds: ${this.#shortOfGas}.`;
      throw new HongbaoError('insufficient-funds', message);
    };
    return this.#spending.run(() => send(check));
  }

  #shortfall(holdings: Holdings, stake: bigint, start?: Estimate): string | undefined {
    const { games, pkt, coins, recording } = holdings;
    const promised = games.reduce((sum, game) => sum + (game.isMined ? 0n : game.stake), stake);
    if (pkt < bondFor(promised))
      return `it cannot put up a bond of ${formatAmount(bondFor(stake), PKT)}`;
    const { toStart, toEnd } = this.#counts;
    const startFee = start ? highestFee(start) : toStart * feeOf(recording);
    const needed = this.#toFinish(holdings) + startFee + toEnd * feeOf(recording);
    return coins < needed ? this.#shortOfGas : undefined;
  }

  #toFinish({ games, recording }: Holdings): bigint {
    const { toStart, toEnd } = this.#counts;
    const count = games.reduce((sum, { isMined }) => sum + toEnd + (isMined ? 0n : toStart), 0n);
    return count * feeOf(recording);
  }
}

function refuseStart(why: string | undefined): void {
  if (why) throw new HongbaoError('insufficient-funds', `The host cannot start this game: ${why}.`);
}

/** With room for the base fee to double. */
const feeOf = ({ gas, fees, posting }: Estimate) => gas * mostPerGas(fees) + posting;
