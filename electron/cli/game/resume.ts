import { toFailure } from '#shared/errors';
import type { GameView } from '#shared/game/view';
import { Sender } from '../../sending/sender';
import { createGameServices } from '../../services/games';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { namesNode, type NodeFlags } from '../node-options';
import { openAccounts } from '../open-accounts';
import { openChains, openNode } from '../open-chains';
import { follow, resultJson, resultLines } from './follow';

export async function resume(
  context: CommandContext,
  options: NodeFlags & { from?: string },
): Promise<void> {
  const { terminal, dataFolder } = context;
  const onlyFor = options.from === undefined ? undefined : requireAddress(options.from, '--from');
  const { signer, lossLimit } = await openAccounts(context);
  const chains = openChains(context);
  const preferredChain = namesNode(options) ? await openNode(context, chains, options) : undefined;
  const { player, store, stop } = createGameServices({
    dataFolder,
    chains,
    signer,
    sender: new Sender(chains.outbox, signer),
    lossLimit,
    preferredChain,
  });
  context.defer(stop);

  const results: GameView[] = [];
  const troubles: string[] = [];
  const following: Promise<unknown>[] = [];
  player.started.subscribe((game) => {
    const followed = follow(context, game).then(async (result) => {
      results.push(result);
      await store.markOpened(result.id);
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
