import { toFailure } from '#shared/errors';
import type { GameView } from '#shared/game/view';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openAccounts } from '../open-accounts';
import { follow, resultJson, resultLines } from './follow';
import { openGames } from './open-games';

export async function resume(
  context: CommandContext,
  options: NodeFlags & { from?: string; untilSafe?: boolean },
): Promise<void> {
  const { terminal } = context;
  const onlyFor = options.from === undefined ? undefined : requireAddress(options.from, '--from');
  const { player, store } = await openGames(context, await openAccounts(context), options);

  const results: GameView[] = [];
  const troubles: string[] = [];
  const following: Promise<unknown>[] = [];
  player.started.subscribe((game) => {
    const followed = follow(context, game, options.untilSafe).then(async (result) => {
      results.push(result);
      if (result.phase === 'over') await store.markOpened(result.id);
    });
    following.push(followed.catch((error: unknown) => troubles.push(toFailure(error).message)));
  });
  for (const { failure } of await player.resume(onlyFor)) troubles.push(failure.message);
  await Promise.all(following);

  const isIdle = following.length === 0 && troubles.length === 0;
  const lines = isIdle
    ? ['No game is waiting to be resumed.']
    : results.flatMap((game) => resultLines(game));
  terminal.result(results.map(resultJson), lines);
  terminal.say(...[...new Set(troubles)].map((trouble) => `hongbao: ${trouble}`));
  if (troubles.length > 0) process.exitCode = 1;
}
