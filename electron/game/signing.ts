import type { AccountChoice } from '#shared/account';
import { toTypedData, type GameDomain, type Message } from '#shared/game/message';
import type { Deployment, Network } from '#shared/network';
import type { Address, Hex } from '#shared/primitives';
import type { GameContext } from '../signing/request';
import type { Signer } from '../signing/signer';

/** Who signs, and for which game. */
export interface Signatory extends GameContext {
  signer: Signer;
  account: AccountChoice;
  network: Network;
  warnings?: string[];
  signal?: AbortSignal | undefined;
}

export function domainOf(network: Network, deployment: Deployment): GameDomain {
  return { chainId: network.chainId, escrow: deployment.escrow };
}

export async function signGameMessage<Unsigned extends Message>(
  { signer, account, network, warnings, signal, ...game }: Signatory,
  message: Unsigned,
): Promise<Unsigned & { signer: Address; signature: Hex }> {
  const data = toTypedData(domainOf(network, game.deployment), message);
  const payload = { kind: 'typed-data', data } as const;
  const signature = await signer.sign({ account, payload, network, game, warnings, signal });
  return { ...message, signer: account.address, signature: signature.serialized };
}
