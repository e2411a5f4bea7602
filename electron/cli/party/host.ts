import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { PKT } from '#shared/amount';
import { parseAmount } from '#shared/amount-input';
import { hasCode, toFailure } from '#shared/errors';
import { formatPartyInvite } from '#shared/party/invite';
import { DHT_NOTICE } from '#shared/party/invite-text';
import { DEFAULT_GREETING, DEFAULT_STAKE, isPlayChainId } from '#shared/party/rules';
import { greetingSchema } from '#shared/party/schemas';
import type { Address } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import type { Player } from '../../game/player/player';
import type { HostedParty } from '../../party/host/hosted-party';
import { hostParty, resumeParty } from '../../party/host/hosting';
import { readHostedParty } from '../../party/host/party-folder';
import type { PartyRecord } from '../../party/host/record';
import { Visit } from '../../party/visit';
import { contactNames, visitTools } from '../../services/parties';
import { untilAborted } from '../../support/abort';
import { silentLog } from '../../support/log';
import { Loop } from '../../support/loop';
import type { CommandContext } from '../context';
import { follow, resultLines } from '../game/follow';
import { openGames } from '../game/open-games';
import { ownAccount, playMoneyAccount } from '../game/seated-account';
import type { NodeFlags } from '../node-options';
import { narrate, typedName, typedText } from './narrate';

/** How long an interrupted host waits for its secret to go out. */
const SECURING_MS = 15_000;
const IDLE_MS = 60_000;

const UNDER_WAY = 'A game is under way. Run this command again soon, to finish it.';

export interface PartyOptions extends NodeFlags {
  practice?: boolean;
  stake?: string;
  bots?: number;
  games: number;
  from?: string;
  name?: string;
  greeting?: string;
}

export async function host(context: CommandContext, options: PartyOptions): Promise<void> {
  const { dataFolder, terminal, approver, signal } = context;
  const stake = options.stake === undefined ? undefined : parseAmount(options.stake, PKT);
  const name = typedName(options.name ?? 'Host');
  const greeting = typedText(greetingSchema, options.greeting ?? DEFAULT_GREETING, '--greeting');
  const stored = await readHostedParty(dataFolder);
  const seatFolder = join(dataFolder, 'party', 'play-money-seat');
  const seated = await chooseAccount(context, options, stored, seatFolder);
  const { account } = seated;
  const {
    chains,
    sender,
    preferredChain: chain,
    ...games
  } = await openGames(context, seated.accounts, options, seated);

  terminal.say(DHT_NOTICE, ...seated.advice);
  const { links, invitations, outbox } = chains;
  const patron = { sender, approver, account };
  const { audit } = seated.accounts;
  const tools = {
    dataFolder,
    links,
    invitations,
    outbox,
    audit,
    patron,
    signal,
    log: silentLog,
    contacts: () => contactNames(dataFolder),
    lastGame: options.games,
  };
  const resumed = toResume(stored, { chain, stake, person: account.address });
  if (resumed) terminal.say('Going on with the party that was interrupted. Its link still works.');
  const hosting = resumed
    ? await resumeParty(tools, resumed, chain)
    : await hostParty(tools, {
        chain,
        stake: stake ?? DEFAULT_STAKE,
        greeting,
        games: options.games,
      });
  const { party, id } = hosting;
  if (options.bots !== undefined) party.setBots(options.bots);
  const visit = new Visit(
    { ...visitTools(chains, games), preferredChain: chain },
    { id, name, account },
  );
  context.defer(async () => {
    if (party.isInGame) {
      terminal.say(UNDER_WAY);
      await untilAborted(
        party.tables.host.lobby.secureBonds(),
        AbortSignal.timeout(SECURING_MS),
      ).catch(() => undefined);
      await visit.stop();
      return hosting.stop();
    }
    const hasEnded = await hosting.end().finally(() => visit.stop());
    await games.stop();
    if (hasEnded) await rm(seatFolder, { recursive: true, force: true });
    else terminal.say(UNDER_WAY);
  });

  const invite = formatPartyInvite(hosting.invite);
  const { chainId, escrow, provider } = party.room.about;
  terminal.result({ invite, chainId, escrow, provider, account: account.address }, [invite]);
  const names = narrate(terminal, visit, await contactNames(dataFolder));
  context.defer(answerDoor(context, party));
  const ownGames = followOwnGames(context, games.player, visit, names);
  await games.player.resume(account.address);
  await untilAborted(playRounds(context, party, visit, options.games), signal);
  await Promise.all(ownGames.map((game) => game()));
}

async function chooseAccount(
  context: CommandContext,
  { practice, from }: PartyOptions,
  stored: PartyRecord | undefined,
  seatFolder: string,
) {
  if (!practice || from) return ownAccount(context, from);
  const seated = await playMoneyAccount(context, seatFolder);
  const wasAnother =
    stored?.room.round && isPlayChainId(stored.chainId) && stored.person !== seated.account.address;
  return wasAnother ? ownAccount(context, stored.person) : seated;
}

/** The stored party, if it is the one asked for. */
function toResume(
  stored: PartyRecord | undefined,
  asked: { chain: Chain | undefined; stake: bigint | undefined; person: Address },
): PartyRecord | undefined {
  if (!stored) return undefined;
  const { chain, stake = stored.stake, person } = asked;
  const isSameChain = chain
    ? chain.network.chainId === stored.chainId
    : isPlayChainId(stored.chainId);
  return isSameChain && stake === stored.stake && person === stored.person ? stored : undefined;
}

/** Gives the function that stops it. A welcome that fails is tried again. */
function answerDoor({ flags, terminal }: CommandContext, party: HostedParty): () => void {
  const welcome = async () => {
    const guests = party.room.atDoor.flatMap(({ address, role }) =>
      role === 'guest' ? address : [],
    );
    if (guests.length === 0) return IDLE_MS;
    if (flags.yes) {
      for (const guest of guests)
        if (!(await party.welcomes.admitUnasked(guest)))
          terminal.say(`! ${guest} got no chips: the gifts that were approved are used up.`);
    } else {
      await party.welcomes.admit(guests, { alwaysAsk: true }).catch((error: unknown) => {
        if (!hasCode(error, 'rejected', 'cancelled')) throw error;
        for (const guest of guests) party.turnAway(guest);
      });
    }
    return 0;
  };
  const loop = new Loop(welcome, (error) =>
    terminal.say(`! A guest could not be let in yet. ${toFailure(error).message}`),
  );
  party.room.changed.subscribe(() => loop.wake());
  return () => void loop.stop();
}

/** Gives a way to wait for each of the host's own games that was paid or is under way. */
function followOwnGames(
  context: CommandContext,
  player: Player,
  visit: Visit,
  names: () => Record<string, string>,
) {
  const waits: (() => Promise<unknown>)[] = [];
  player.started.subscribe((game) => {
    const followed = follow(context, game).then(
      (result) => context.terminal.say(...resultLines(result, names())),
      (error: unknown) =>
        context.signal.aborted || context.terminal.say(`! ${toFailure(error).message}`),
    );
    waits.push(() => (game.awaitsStart ? Promise.resolve() : followed));
  });
  visit.seat.lost.subscribe(() => context.terminal.say(`! ${visit.seat.refusal}`));
  return waits;
}

/** The host is ready for each game, until the last has been paid. */
function playRounds(
  { terminal }: CommandContext,
  party: HostedParty,
  visit: Visit,
  games: number,
): Promise<void> {
  const { room } = party;
  let wasInRound: boolean | undefined;
  let trouble: string | undefined;
  return new Promise((resolve) => {
    const look = () => {
      const { round, gamesPlayed } = room.room;
      const now = room.needsGas ? 'The party needs more gas.' : party.problem;
      if (now && now !== trouble) terminal.say(`! ${now}`);
      if (room.needsGas && now !== trouble)
        party.refill().catch((error: unknown) => terminal.say(`! ${toFailure(error).message}`));
      trouble = now;
      const isNewTurn =
        wasInRound === undefined
          ? !round?.staked.includes(visit.presence.account.address)
          : wasInRound && !round;
      wasInRound = round !== undefined;
      if (gamesPlayed >= games && !round) resolve();
      else if (isNewTurn) visit.setWish('ready');
    };
    visit.seat.lost.subscribe((wish) => wish === 'undecided' && visit.setWish('ready'));
    room.changed.subscribe(look);
    look();
  });
}
