import type { AccountChoice } from '#shared/account';
import { withoutNode } from '#shared/network';
import { formatPartyInvite } from '#shared/party/invite';
import type { PartyDraw, PartyStage, PartyView, Person } from '#shared/party/view';
import type { RoomPerson } from '#shared/party/wire';
import type { Address } from '#shared/primitives';
import { shorten } from '#shared/text';
import type { Visit } from './visit';

export interface Viewpoint {
  contacts: Record<Address, string>;
  /** What only the host knows. */
  hosting?: { atDoor: RoomPerson[]; problem: string | undefined } | undefined;
}

function stageOf({ room, network, invitation }: Visit): PartyStage {
  if (room?.standing === 'ended' || room?.standing === 'turned-away') return room.standing;
  if (!room || !invitation?.about || network === undefined) return 'connecting';
  if (network === null) return 'needs-network';
  if (room.standing === 'at-door') return 'at-door';
  if (!room.round) return 'gathering';
  return room.round.isFull ? 'playing' : 'staking';
}

const stranger = (address: Address): RoomPerson => {
  const nobody = { isHere: false, hasStaked: false, net: 0n, games: 0 };
  return { ...nobody, address, name: shorten(address), role: 'guest', wish: 'undecided' };
};

function drawOf(
  { lastDraw }: Visit,
  personAt: (address: Address) => Person,
): PartyDraw | undefined {
  if (!lastDraw) return undefined;
  const { number, referee } = lastDraw;
  const { seats, settlement } = referee ?? {};
  return (
    seats &&
    settlement && { number, settlement, players: seats.map(({ player }) => personAt(player)) }
  );
}

export function partyViewOf(visit: Visit, { contacts, hosting }: Viewpoint): PartyView {
  const { room, network, invitation } = visit;
  const you = visit.presence.account.address;
  const shown = ({ role, ...person }: RoomPerson): Person => {
    const isYou = person.address === you;
    const contact = contacts[person.address];
    return {
      ...person,
      name: contact ?? person.name,
      wish: isYou ? visit.wish : person.wish,
      isContact: contact !== undefined,
      isYou,
      isHost: role === 'host',
      isBot: role === 'bot',
    };
  };
  const { people = [], seats = [] } = room ?? {};
  const personAt = (address: Address) =>
    shown(people.find((person) => person.address === address) ?? stranger(address));
  const about = invitation?.about;
  const stage = stageOf(visit);
  return {
    isHosting: hosting !== undefined,
    stage,
    invite: invitation && formatPartyInvite(invitation),
    problem: hosting?.problem ?? visit.problem,
    missingChain: stage === 'needs-network' ? about?.chainId : undefined,
    table:
      about && network
        ? { network: withoutNode(network), stake: about.stake, greeting: about.greeting }
        : undefined,
    you,
    wish: visit.wish,
    seats: seats.map(personAt),
    watchers: people
      .filter(({ address, role }) => role !== 'bot' && !seats.includes(address))
      .map(shown),
    atDoor: hosting?.atDoor.map(shown) ?? [],
    bots: room?.bots ?? 0,
    refusal: visit.seat.refusal,
    gameId: invitation?.gameId,
    lastDraw: drawOf(visit, personAt),
    needsGas: room?.needsGas ?? false,
  };
}

/** While the user's own party is being started. */
export function viewBeforeArriving({
  account,
  problem,
}: {
  account: AccountChoice;
  problem?: string;
}): PartyView {
  const nobody = { seats: [], watchers: [], atDoor: [], bots: 0, needsGas: false };
  return {
    ...nobody,
    isHosting: true,
    stage: 'connecting',
    you: account.address,
    wish: 'undecided',
    problem,
  };
}
