import { HongbaoError } from '#shared/errors';
import type { Deployment } from '#shared/network';
import type { Address, Hex } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { likelyFee, type Estimate } from '../../sending/pricing';
import { briefly } from '../../support/briefly';
import { Guard, type GasPayer } from './guard';

const BALANCE_FRESH_MS = 60_000;
const FEE_FRESH_MS = 5 * 60_000;

export interface PostedGame {
  session: Hex;
  deployment: Deployment;
  player: Address;
}

/** The guard as one game sees it: whether it can pay there, and whether it can be relied on. */
export class GuardPost {
  /** Why its last call failed. It stands until another goes out. */
  problem: string | undefined;
  #known?: { payer: GasPayer; balance: bigint; fee: bigint } | undefined;
  #freshUntil = 0;
  readonly #recordingFee: () => Promise<bigint>;

  constructor(
    private readonly guard: Guard | undefined,
    private readonly chain: Chain,
    private readonly game: PostedGame,
  ) {
    this.#recordingFee = briefly(
      FEE_FRESH_MS,
      () => Guard.recordingPrice(chain, game.deployment, game.player).then(likelyFee),
      0,
    );
  }

  /** Nothing unless it could pay for one recording. */
  get payer(): GasPayer | undefined {
    const known = this.#known;
    return known && known.balance >= known.fee ? known.payer : undefined;
  }

  /** It works, and has the gas for this game as well as the others. */
  get isReliable(): boolean {
    return this.problem === undefined && this.#canSpare(this.#known?.fee ?? 0n);
  }

  /** Never rejects: a guard that cannot be read must not keep the user from being asked. */
  async look(): Promise<void> {
    if (!this.guard || performance.now() < this.#freshUntil) return;
    try {
      const payer = await this.guard.payerOn(this.chain);
      this.#known = payer && { payer, balance: payer.balance, fee: await this.#recordingFee() };
      this.#freshUntil = performance.now() + BALANCE_FRESH_MS;
    } catch {
      // The next step looks again.
    }
  }

  /** For when its balance has changed. */
  forget(): void {
    this.#freshUntil = 0;
  }

  /** Ending a game can wait, so it must not take the gas that keeps another's stake. */
  async assertCanSpare(estimate: Estimate): Promise<void> {
    this.forget();
    await this.look();
    if (this.#others === 0n || this.#canSpare(likelyFee(estimate))) return;
    throw new HongbaoError(
      'insufficient-funds',
      'The guard is keeping its gas for your other games.',
    );
  }

  get #others(): bigint {
    return BigInt(this.guard?.exposedOn(this.chain, this.game.session) ?? 0);
  }

  #canSpare(cost: bigint): boolean {
    const known = this.#known;
    return known !== undefined && known.balance >= cost + known.fee * this.#others;
  }
}
