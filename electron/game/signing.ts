import type { AccountChoice } from '#shared/account';
import { toTypedData, type GameDomain, type Message, type Offer } from '#shared/game/message';
import type { Deployment, Network } from '#shared/network';
import type { Address, Hex } from '#shared/primitives';
import type { Signer } from '../signing/signer';

/** Who signs, and for which game. */
export interface Signatory {
  signer: Signer;
  account: AccountChoice;
  network: Network;
  deployment: Deployment;
  offer?: Offer;
  warnings?: string[];
  signal?: AbortSignal | undefined;
}

export function domainOf(network: Network, deployment: Deployment): GameDomain {
  return { chainId: network.chainId, escrow: deployment.escrow };
}

export async function signGameMessage<Unsigned extends Message>(
  { signer, account, network, deployment, offer, warnings, signal }: Signatory,
  message: Unsigned,
): Promise<Unsigned & { signer: Address; signature: Hex }> {
  const data = toTypedData(domainOf(network, deployment), message);
  const payload = { kind: 'typed-data', data } as const;
  const game = { deployment, offer };
  const signature = await signer.sign({ account, payload, network, game, warnings, signal });
  return { ...message, signer: account.address, signature: signature.serialized };
}
