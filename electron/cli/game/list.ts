import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { GameSummary } from '#shared/game/view';
import { writeOutput } from '../../accounts/named-files';
import { readHistory } from '../../game/history';
import { gameIdSchema } from '../../game/record';
import { openGameStore } from '../../services/games';
import type { CommandContext } from '../context';

const statusOf = ({ account, outcome }: GameSummary) => outcome ?? (account ? 'live' : 'imported');

export async function list(
  { terminal, dataFolder }: CommandContext,
  { limit }: { limit: number },
): Promise<void> {
  const { total, games, unreadable } = await readHistory(openGameStore(dataFolder), 0, limit);
  const json = games.map((game) => ({
    id: game.id,
    session: game.session,
    time: new Date(game.createdAt).toISOString(),
    account: game.account ?? null,
    chainId: game.network?.chainId ?? null,
    ...game.terms,
    status: statusOf(game),
    verdict: game.verdict,
    net: game.net ?? null,
  }));
  const lines = games.map((game) =>
    [
      game.id,
      new Date(game.createdAt).toISOString().slice(0, 16).replace('T', ' '),
      `${formatAmount(game.terms.amount, PKT)} ${game.terms.rules}`.padEnd(16),
      statusOf(game).padEnd(17),
      (game.net ? `${game.net > 0n ? '+' : ''}${formatAmount(game.net, PKT, 4)}` : '').padStart(14),
      game.network?.name ?? '',
    ].join('  '),
  );
  terminal.result(
    json,
    total === 0 ? ['No games yet. Try `hongbao game play --practice`.'] : lines,
  );
  if (total > limit) terminal.say(`Showing ${limit} of ${total}. Raise --limit for more.`);
  terminal.say(...unreadable);
}

export async function exportGame(
  { terminal, dataFolder }: CommandContext,
  id: string,
  file: string,
): Promise<void> {
  if (!gameIdSchema.safeParse(id).success) {
    throw new HongbaoError(
      'invalid-input',
      'That is not a game id. `hongbao game list` shows them.',
    );
  }
  const { transcript } = await openGameStore(dataFolder).get(id);
  await writeOutput(file, `${transcript}\n`);
  terminal.result({ file }, [`Saved ${file}`]);
}
