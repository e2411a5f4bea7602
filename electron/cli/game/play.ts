import { constants } from 'node:fs';
import { access } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { PKT, formatAmount, formatNumber } from '#shared/amount';
import { parseAmount } from '#shared/amount-input';
import { HongbaoError } from '#shared/errors';
import { parseInvite } from '#shared/game/invite';
import type { RuleSet } from '#shared/game/rules';
import type { TableListing } from '#shared/game/view';
import { PRACTICE_HOST, PRACTICE_NETWORK } from '#shared/practice';
import { coinOf } from '#shared/known-networks';
import { isPartyInvite } from '#shared/party/invite-text';
import { assertReplaceable, writeOutput } from '../../accounts/named-files';
import type { Chain } from '../../chain/chain';
import type { HostClient } from '../../game/player/host-client';
import { enterVenue, readLobby } from '../../game/player/venue';
import type { ChainServices } from '../../services/chains';
import { fileError } from '../../storage/files';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { follow, resultJson, resultLines } from './follow';
import { noAccount, noNodeFor, openGames } from './open-games';
import { ownAccountIfAny, throwawayAccount } from './seated-account';

const STAKES_IN_A_BUDGET = 10n;

export interface PlayOptions extends NodeFlags {
  from?: string;
  name?: string;
  throwaway?: boolean;
  rules?: RuleSet;
  stake?: string;
  budget?: string;
  confirmations?: number;
  transcript?: string;
}

export async function play(
  context: CommandContext,
  url: string | undefined,
  options: PlayOptions,
): Promise<void> {
  const [stake, budget] = [options.stake, options.budget].map((text) =>
    text === undefined ? undefined : parseAmount(text, PKT),
  );
  if (options.transcript) await assertWritable(options.transcript);
  const { game, store, names } =
    url !== undefined && isPartyInvite(url)
      ? await (await import('../party/join')).sitAtParty(context, url, options, stake)
      : await sitAtTable(context, url, options, { stake, budget });

  const result = await follow(context, game);
  await store.markOpened(result.id);
  context.terminal.result(resultJson(result), resultLines(result, names()));
  if (options.transcript) await writeOutput(options.transcript, `${game.record.transcript}\n`);
  if (!result.paid) process.exitCode = 1;
}

async function sitAtTable(
  context: CommandContext,
  url: string | undefined,
  options: PlayOptions,
  { stake, budget }: Record<'stake' | 'budget', bigint | undefined>,
) {
  const { terminal, signal } = context;
  const isPractice = url === undefined;
  const invite = isPractice ? { hostUrl: PRACTICE_HOST } : parseInvite(url);
  const own = options.throwaway ? undefined : await ownAccountIfAny(context, options.from);
  if (!own && !isPractice) throw noAccount();
  const seated = own ?? (await throwawayAccount(context));
  const { account, advice } = seated;
  const { chains, preferredChain, ...games } = await openGames(
    context,
    seated.accounts,
    options,
    seated,
  );

  if (isPractice) terminal.say('Starting the practice network. Everything on it is play money.');
  const host = games.hosts.at(invite.hostUrl);
  const chain = isPractice
    ? chains.networks.chain(PRACTICE_NETWORK)
    : (preferredChain ?? (await savedChainOf(host, chains)));
  const venue = await enterVenue(chain, host, invite);
  const table = chooseTable((await readLobby(venue)).tables, options.rules, stake);
  const { amount } = table.terms;

  const practice = isPractice ? await chains.practice() : undefined;
  const { pkt, guardNeeds } = await games.player.readiness(venue, account.address);
  if (practice && pkt < amount) {
    terminal.say(`Getting play money for ${account.address}.`);
    await practice.fund(chain, account.address);
  }

  terminal.say(...advice);
  if (guardNeeds !== undefined) terminal.say(guardHint(guardNeeds, chain));
  const game = await games.player.join({
    venue,
    table,
    account,
    budget: budget ?? amount * STAKES_IN_A_BUDGET,
    signal,
  });
  return { game, store: games.store, names: () => practice?.names() };
}

function guardHint(gas: bigint, { network }: Chain): string {
  const amount = formatNumber(gas, coinOf(network));
  return `To have your stake kept with no prompt if the host stalls, run \`hongbao guard fund ${amount}\` for this network.`;
}

/** Found out before the game, not after it. */
async function assertWritable(file: string): Promise<void> {
  await assertReplaceable(file);
  await access(dirname(resolve(file)), constants.W_OK).catch((error: unknown) => {
    throw fileError('write', file, error);
  });
}

async function savedChainOf(host: HostClient, { networks }: ChainServices): Promise<Chain> {
  const { chainId } = await host.lobby({ occupied: true });
  const network = await networks.withChainId(chainId);
  if (network) return networks.chain(network);
  throw noNodeFor(chainId);
}

/** The fairest, then the cheapest, then the fullest. */
function chooseTable(tables: TableListing[], rules?: RuleSet, stake?: bigint): TableListing {
  const isClassic = (table: TableListing) => Number(table.terms.rules === 'classic');
  const wanted = tables
    .filter(
      ({ terms }) =>
        (rules ?? terms.rules) === terms.rules && (stake ?? terms.amount) === terms.amount,
    )
    .sort(
      (a, b) =>
        isClassic(a) - isClassic(b) ||
        Number(a.terms.amount - b.terms.amount) ||
        b.seated - a.seated,
    );
  const table = wanted.find(({ objection }) => objection === undefined) ?? wanted[0];
  if (table?.objection) {
    throw new HongbaoError(
      'provider-misbehaved',
      `Hongbao will not stake at this host's table. ${table.objection}`,
    );
  }
  if (table) return table;
  const kinds = new Set(
    tables.map(({ terms }) => `${formatAmount(terms.amount, PKT)} ${terms.rules}`),
  );
  throw new HongbaoError(
    'not-found',
    `No such table is open. On offer: ${[...kinds].join(', ') || 'none'}.`,
  );
}
