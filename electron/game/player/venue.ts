import { HongbaoError } from '#shared/errors';
import type { Invite } from '#shared/game/invite';
import type { GameDomain } from '#shared/game/message';
import type { Opening } from '#shared/game/referee';
import type { LobbyView } from '#shared/game/view';
import type { LobbyOptions } from '#shared/game/wire';
import type { Deployment, Network } from '#shared/network';
import type { Address, Hex } from '#shared/primitives';
import { formatDuration } from '#shared/text';
import type { Chain } from '../../chain/chain';
import { authenticateOn } from '../../chain/genuine';
import { replay } from '../replay';
import type { HostClient } from './host-client';

const HOUR = 3600n;
/** A stake is locked for the whole window if anyone stalls. */
const LONGEST_WINDOW = 7n * 24n * HOUR;

/** A host whose chain and contracts have been checked. */
export interface Venue {
  chain: Chain;
  host: HostClient;
  hostUrl: string;
  provider: Address;
  deployment: Deployment;
}

/** Takes neither the invite's nor the host's word: the contracts are checked on the user's node. */
export async function enterVenue(chain: Chain, host: HostClient, invite: Invite): Promise<Venue> {
  const lobby = await host.lobby({ occupied: true });
  const { name, chainId } = chain.network;
  if (lobby.chainId !== chainId) {
    const message = `This host plays on chain ${lobby.chainId}, but ${name} is chain ${chainId}.`;
    throw new HongbaoError('wrong-network', message);
  }
  for (const part of ['chainId', 'escrow', 'provider'] as const) {
    if (invite[part] !== undefined && invite[part] !== lobby[part]) {
      const message = `The host's ${part} is ${lobby[part]}, but the invite says ${invite[part]}.`;
      throw new HongbaoError('provider-misbehaved', message);
    }
  }
  const deployment = await authenticateOn(chain, lobby.escrow);
  return { chain, host, hostUrl: invite.hostUrl, provider: lobby.provider, deployment };
}

/** Throws unless a stored game's contracts are, on this node, the genuine ones that it names. */
export async function proveAgain(
  chain: Chain,
  { deployment }: { deployment: Deployment },
  domain: GameDomain,
): Promise<void> {
  const genuine = await authenticateOn(chain, deployment.escrow);
  const parts = ['token', 'escrow', 'verifier', 'escrowVersion'] as const;
  const isSame =
    parts.every((part) => genuine[part] === deployment[part]) &&
    domain.escrow === genuine.escrow &&
    domain.chainId === chain.network.chainId;
  if (isSame) return;
  const message = `This game names other contracts than ${chain.network.name} has. Nothing will be signed for it.`;
  throw new HongbaoError('damaged', message);
}

/** The table in a transcript, provided that it is this venue's own, validly offered and open. */
export function openingAt({ chain, deployment, provider }: Venue, transcript: Hex): Opening {
  const { referee, opening, verdict } = replay(transcript);
  const { chainId, escrow } = referee.domain;
  const isOurs =
    chainId === chain.network.chainId &&
    escrow === deployment.escrow &&
    opening.offer.provider === provider;
  if (isOurs && verdict.verdict === 'incomplete') return opening;
  const what = isOurs
    ? `whose transcript is ${verdict.verdict}`
    : 'of another host, escrow or chain';
  throw new HongbaoError('provider-misbehaved', `The host offered a table ${what}.`);
}

/** Why an Offer's times are unsafe to stake on, if they are. */
export function objectionTo({ offer }: Opening, network: Network, now: bigint): string | undefined {
  const window = formatDuration(Number(offer.revealWindow));
  if (offer.startBy <= now) return 'Its time to start has passed.';
  if (offer.startBy > now + HOUR) return 'It could keep your stake waiting for more than an hour.';
  if (offer.revealWindow > LONGEST_WINDOW) return `It could lock your stake for ${window}.`;
  if (offer.revealWindow < HOUR && !network.playMoney) {
    return `It leaves only ${window} to reveal. Under an hour, a delay could cost you your stake.`;
  }
  return undefined;
}

export async function readLobby(
  venue: Venue,
  options?: LobbyOptions,
): Promise<Omit<LobbyView, 'cautions'>> {
  const { chain, host, provider, deployment } = venue;
  const lobby = await host.lobby(options);
  const now = await chain.now();
  const tables = lobby.tables.map(({ transcript, seated }) => {
    const opening = openingAt(venue, transcript);
    const { session, terms, offer } = opening;
    const objection = objectionTo(opening, chain.network, now);
    return { session, terms, seated, revealWindow: Number(offer.revealWindow), objection };
  });
  return { provider, escrow: deployment.escrow, token: deployment.token, tables };
}
