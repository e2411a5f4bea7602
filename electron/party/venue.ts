import { isDeepStrictEqual } from 'node:util';
import { HongbaoError } from '#shared/errors';
import type { Referee } from '#shared/game/referee';
import type { Terms } from '#shared/game/rules';
import type { Network } from '#shared/network';
import { isPlayChainId, playNetworkOf } from '#shared/party/rules';
import type { About } from '#shared/party/wire';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import type { Networks } from '../chain/networks';
import type { Hosts } from '../game/player/hosts';
import { enterVenue, type Venue } from '../game/player/venue';
import { refereeOf } from '../game/replay';
import { hostUrlOf } from './door';

/** Friends play by the fair rules, and pay no fee. */
export const partyTerms = (amount: bigint): Terms => ({ amount, rules: 'fair', feeBps: 0 });

/** The host's node is taken only for a play-money id. Any other chain needs the user's own network. */
export function networkOfParty(
  id: string,
  { chainId }: About,
  networks: Networks,
): Promise<Network | undefined> {
  return isPlayChainId(chainId)
    ? Promise.resolve(playNetworkOf(id, chainId))
    : networks.withChainId(chainId);
}

export async function enterParty(
  id: string,
  about: About,
  chain: Chain,
  hosts: Hosts,
): Promise<Venue> {
  const hostUrl = hostUrlOf(id);
  const venue = await enterVenue(chain, hosts.at(hostUrl), { ...about, hostUrl });
  if (venue.deployment.escrowVersion) return venue;
  throw new HongbaoError(
    'untrusted-contract',
    'This party uses the first escrow, which no party does.',
  );
}

/** A transcript's game, if it was one of this party's. */
export function gameAt(about: About, transcript: Hex): Referee | undefined {
  const referee = refereeOf(transcript);
  const { provider, amount } = referee?.opening?.offer ?? {};
  const told = [about.chainId, about.escrow, about.provider, about.stake];
  const signed = [referee?.domain.chainId, referee?.domain.escrow, provider, amount];
  return isDeepStrictEqual(told, signed) ? referee : undefined;
}
