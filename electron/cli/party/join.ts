import { HongbaoError } from '#shared/errors';
import { PKT, formatAmount } from '#shared/amount';
import { parsePartyInvite } from '#shared/party/invite';
import { DHT_NOTICE } from '#shared/party/invite-text';
import { isPlayChainId } from '#shared/party/rules';
import type { LiveGame } from '../../game/player/live-game';
import { RoomClient } from '../../party/room-client';
import { Visit } from '../../party/visit';
import { contactNames, visitTools } from '../../services/parties';
import { untilAborted } from '../../support/abort';
import type { CommandContext } from '../context';
import { noNodeFor, openGames } from '../game/open-games';
import { ownAccount, throwawayAccount } from '../game/seated-account';
import type { NodeFlags } from '../node-options';
import { openChains } from '../open-chains';
import { narrate, typedName } from './narrate';

export interface JoinOptions extends NodeFlags {
  from?: string;
  name?: string;
}

/** Resolves once the user has staked at a party's table. `stake` is the only one that they will take. */
export async function sitAtParty(
  context: CommandContext,
  link: string,
  options: JoinOptions,
  stake: bigint | undefined,
) {
  const { terminal, signal } = context;
  const invite = parsePartyInvite(link);
  const name = typedName(options.name ?? 'Guest');
  terminal.say(DHT_NOTICE);
  const chains = openChains(context);
  const id = await chains.invitations.accept(invite);
  const client = new RoomClient(() => chains.invitations.locate(id, 'room'));
  const about = await untilAborted(client.about(), signal).finally(() => client.close());
  if ((stake ?? about.stake) !== about.stake)
    throw new HongbaoError('not-found', `This party plays for ${formatAmount(about.stake, PKT)}.`);
  if (!(await chains.invitations.get(id)).about) await chains.invitations.note(id, { about });

  const isPlayMoney = isPlayChainId(about.chainId);
  if (isPlayMoney) terminal.say('This party is for play money.');
  const seated =
    isPlayMoney && !options.from
      ? await throwawayAccount(context)
      : await ownAccount(context, options.from);
  const games = await openGames(context, seated.accounts, options, { ...seated, chains });
  const { preferredChain } = games;
  const hasNode = preferredChain
    ? preferredChain.network.chainId === about.chainId
    : await chains.networks.withChainId(about.chainId);
  if (!isPlayMoney && !hasNode) throw noNodeFor(about.chainId);
  terminal.say(...seated.advice);

  const visit = new Visit(
    { ...visitTools(chains, games), preferredChain },
    { id, name, account: seated.account },
  );
  context.defer(() => visit.leave());
  const names = narrate(terminal, visit, await contactNames(context.dataFolder));
  visit.setWish('ready');
  const game = await untilAborted(stakeIn(visit), signal);
  // It is here for one game, so it must not hold a seat at the next.
  visit.changed.subscribe(() => {
    const { round, people = [] } = visit.room ?? {};
    const isSeated = people.some(
      ({ address, hasStaked }) => hasStaked && address === seated.account.address,
    );
    const isDone = isSeated || round?.session !== game.record.session;
    if (isDone && visit.wish !== 'watching') visit.setWish('watching');
  });
  return { game, store: games.store, names };
}

function stakeIn(visit: Visit): Promise<LiveGame> {
  return new Promise((resolve, reject) => {
    visit.seat.staked.subscribe(resolve);
    visit.changed.subscribe(() => {
      const why = whyNoSeat(visit);
      if (why) reject(new HongbaoError('provider-refused', why));
    });
  });
}

function whyNoSeat({ seat, room, wish }: Visit): string | undefined {
  if (room?.standing === 'ended') return 'The party is over.';
  if (room?.standing === 'turned-away') return 'The host did not let you in.';
  return (
    seat.refusal ?? (wish === 'watching' ? 'The host gave your seat to someone else.' : undefined)
  );
}
