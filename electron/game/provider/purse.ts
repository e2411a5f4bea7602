import { PKT, formatAmount } from '#shared/amount';
import { SEATS } from '#shared/game/rules';
import { Token } from '../../chain/contracts/token';
import { mostPerGas } from '../../sending/fees';
import { briefly } from '../../support/briefly';
import type { House } from './house';

/** A start with five Permits; or six on-chain reveals and an expiry, the dearest way to end. */
const GAS_PER_STAGE = 650_000n;
const FRESH_MS = 1000;

/** Whether the host can afford another game. Strangers can ask as often as they like: the node is not. */
export class Purse {
  readonly #holdings: () => Promise<{ pkt: bigint; eth: bigint; gasPrice: bigint }>;

  constructor(
    { chain, deployment, account: { address } }: House,
    private readonly gamesInPlay: () => number,
  ) {
    const token = new Token(chain, deployment.token);
    this.#holdings = briefly(FRESH_MS, async () => {
      const [balance, allowance, eth, fees] = await Promise.all([
        token.balanceOf(address),
        token.allowance(address, deployment.escrow),
        chain.balance(address),
        chain.fees(),
      ]);
      return { pkt: balance < allowance ? balance : allowance, eth, gasPrice: mostPerGas(fees) };
    });
  }

  /** Why it cannot, if it cannot. */
  async shortfall(stake: bigint): Promise<string | undefined> {
    const { pkt, eth, gasPrice } = await this.#holdings();
    const bond = stake * BigInt(SEATS);
    if (pkt < bond) return `it cannot put up a bond of ${formatAmount(bond, PKT)}`;
    // Out of gas, it could not record its secrets, and would lose the bond of every game in play.
    const stages = BigInt(this.gamesInPlay() + 2);
    return eth < stages * GAS_PER_STAGE * gasPrice ? 'it is short of ETH for gas' : undefined;
  }
}
