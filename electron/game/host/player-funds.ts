import { PKT, formatAmount } from '#shared/amount';
import { permitTypedData, type SignedPermit } from '#shared/game/permit';
import { isSignedBy } from '#shared/game/signature';
import type { Address } from '#shared/primitives';
import { hashTypedData } from '#shared/typed-data';
import { Token } from '../../chain/contracts/token';
import { recoverSigner } from '../../support/secp256k1';
import type { HostContext } from './context';

export interface Funding {
  /** Why the escrow could not take the amount now, if it could not. */
  shortfall?: string;
  /** The Permit, if the token would still accept it. */
  permit?: SignedPermit | undefined;
}

export async function checkFunds(
  { chain, deployment }: HostContext,
  { player, permit }: { player: Address; permit?: SignedPermit | undefined },
  { amount, startBy }: { amount: bigint; startBy: bigint },
): Promise<Funding> {
  const token = new Token(chain, deployment.token);
  const [balance, allowance, nonce] = await Promise.all([
    token.balanceOf(player),
    token.allowance(player, deployment.escrow),
    permit && token.permitNonce(player),
  ]);
  const wanted = formatAmount(amount, PKT);
  if (balance < amount) return { shortfall: `${player} holds less than ${wanted}.` };

  const isUsable = (permit: SignedPermit) => {
    const { digest } = hashTypedData(permitTypedData(chain.network.chainId, token.address, permit));
    return (
      permit.owner === player &&
      permit.spender === deployment.escrow &&
      permit.nonce === nonce &&
      permit.value >= amount &&
      permit.deadline >= startBy &&
      isSignedBy(player, digest, permit.signature, recoverSigner)
    );
  };
  if (permit && isUsable(permit)) return { permit };
  return allowance < amount ? { shortfall: `${player} has not allowed the escrow ${wanted}.` } : {};
}
