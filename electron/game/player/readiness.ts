import { formatAmount } from '#shared/amount';
import type { SignedPermit } from '#shared/game/permit';
import type { Readiness } from '#shared/game/view';
import { coinOf } from '#shared/known-networks';
import type { Address } from '#shared/primitives';
import { Token } from '../../chain/contracts/token';
import { highestFee } from '../../sending/pricing';
import { Guard } from '../guard/guard';
import type { Venue } from './venue';

/** What an account has signed on one escrow, for tables that have yet to start. */
export interface Promised {
  amount: bigint;
  permits: SignedPermit[];
}

export interface Circumstances {
  promised: Promised;
  guard: Guard | undefined;
  cautions: string[];
}

export async function checkReadiness(
  { chain, deployment }: Venue,
  player: Address,
  { promised, guard, cautions }: Circumstances,
): Promise<Readiness> {
  const token = new Token(chain, deployment.token);
  const [pkt, allowance, coins, fee] = await Promise.all([
    token.balanceOf(player),
    token.allowance(player, deployment.escrow),
    chain.balance(player),
    Guard.recordingPrice(chain, deployment, player).then(highestFee),
  ]);
  const isGuarded = (await guard?.canGuardAnother(chain, fee)) ?? false;
  const suggested = Guard.suggestedGas(fee);
  const canSpare = guard !== undefined && suggested > 0n && coins >= suggested + fee;
  const lacksGas =
    `This account has less than the ${formatAmount(fee, coinOf(chain.network), 6)} that putting your secret ` +
    'on-chain may cost. If the host stalls, you would need it to keep your stake.';
  const spare = (amount: bigint) => (amount > promised.amount ? amount - promised.amount : 0n);
  return {
    pkt: spare(pkt),
    budget: spare(allowance),
    warnings: [...cautions, ...(!isGuarded && coins < fee ? [lacksGas] : [])],
    isGuarded,
    guardNeeds: !isGuarded && canSpare ? suggested : undefined,
  };
}
