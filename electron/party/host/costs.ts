import type { Deployment } from '#shared/network';
import type { Address } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { deployCall } from '../../chain/contracts/deployment';
import { Guard } from '../../game/guard/guard';
import { RECORDINGS } from '../../game/host/budget';
import { highestFee, priceCall } from '../../sending/pricing';

// As in a host's budget, all is counted in what recording one secret costs on that chain.
/** With no escrow to ask yet, a recording is taken to cost at most this part of a deployment. */
const RECORDINGS_IN_A_DEPLOYMENT = 40n;
const IN_A_GAME = 5n;
const IN_A_WELCOME = 2n;
/** The allowance, a gift to each bot, and taking everything back. */
const IN_HOUSEKEEPING = 14n;
/** Two stalled games' worth. */
const IN_A_GUARD = 10n;

export const GAMES_PLANNED = 10;
export const PEOPLE_PLANNED = 5;

/** The most that each part of a party may cost, in the chain's coin. */
export class Costs {
  private constructor(
    private readonly recording: bigint,
    private readonly deploying: bigint,
  ) {}

  static async on(chain: Chain, from: Address, deployment: Deployment | undefined): Promise<Costs> {
    if (deployment)
      return new Costs(highestFee(await Guard.recordingPrice(chain, deployment, from)), 0n);
    const deploying = highestFee(await priceCall(chain, from, deployCall()));
    return new Costs(deploying / RECORDINGS_IN_A_DEPLOYMENT, deploying);
  }

  get setUp(): bigint {
    return this.deploying + IN_HOUSEKEEPING * this.recording;
  }

  /** What each guest's guard is given. */
  get guardGas(): bigint {
    return IN_A_GUARD * this.recording;
  }

  welcoming(people: number): bigint {
    return BigInt(people) * (this.guardGas + IN_A_WELCOME * this.recording);
  }

  /** With the reserve that the host wants before it starts any one of them. */
  playing(games: number): bigint {
    const { toStart, toEnd } = RECORDINGS[2];
    return (BigInt(games) * IN_A_GAME + toStart + toEnd) * this.recording;
  }
}
