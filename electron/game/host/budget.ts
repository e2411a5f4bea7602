import { PKT, formatAmount } from '#shared/amount';
import { SEATS } from '#shared/game/rules';
import { coinOf } from '#shared/known-networks';
import { escrowOf } from '../../chain/contracts/escrow-of';
import { Token } from '../../chain/contracts/token';
import { mostPerGas } from '../../sending/fees';
import { highestFee, priceCall, type Estimate } from '../../sending/pricing';
import { briefly } from '../../support/briefly';
import type { HostContext } from './context';

/**
 * What cannot be estimated before a game exists is counted in first reveals, each of which fills
 * two slots. Stalled, a game takes six reveals and an expiry that may fill six balances. A start
 * may fill twelve slots, and checks eleven signatures.
 */
export const REVEALS_TO_END = 9n;
const REVEALS_TO_START = 7n;
const FRESH_MS = 1000;
const PRICE_FRESH_MS = 60_000;

/** Whether the host can afford another game. Strangers can ask as often as they like: the node is not. */
export class Budget {
  readonly #holdings: () => Promise<{ pkt: bigint; coins: bigint; revealFee: bigint }>;
  readonly #coin: string;

  constructor(
    { chain, deployment, account: { address } }: HostContext,
    private readonly gamesInPlay: () => number,
  ) {
    const token = new Token(chain, deployment.token);
    const standIn = escrowOf(chain, deployment).recordingStandIn();
    const reveal = briefly(PRICE_FRESH_MS, () => priceCall(chain, address, { standIn }), FRESH_MS);
    this.#coin = coinOf(chain.network).symbol;
    this.#holdings = briefly(FRESH_MS, async () => {
      const [balance, allowance, coins, fees, { gas, posting }] = await Promise.all([
        token.balanceOf(address),
        token.allowance(address, deployment.escrow),
        chain.balance(address),
        chain.fees(),
        reveal(),
      ]);
      const revealFee = gas * mostPerGas(fees) + posting;
      return { pkt: balance < allowance ? balance : allowance, coins, revealFee };
    });
  }

  /** Why it cannot, if it cannot. A table that is full has the price of its own `start`. */
  async shortfall(stake: bigint, start?: Estimate): Promise<string | undefined> {
    const { pkt, coins, revealFee } = await this.#holdings();
    const bond = stake * BigInt(SEATS);
    if (pkt < bond) return `it cannot put up a bond of ${formatAmount(bond, PKT)}`;
    // Out of gas, it could not record its secrets, and would lose the bond of every game in play.
    const toEnd = BigInt(this.gamesInPlay() + 1) * REVEALS_TO_END * revealFee;
    const toStart = start ? highestFee(start) : REVEALS_TO_START * revealFee;
    return coins < toStart + toEnd ? `it is short of ${this.#coin} for gas` : undefined;
  }
}
