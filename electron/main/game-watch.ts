import { PKT, formatAmount } from '#shared/amount';
import { toFailure } from '#shared/errors';
import { endingOf } from '#shared/game/ending';
import { ACTION_TEXT, statusOf } from '#shared/game/wording';
import { summaryOf } from '../game/view';
import type { DesktopServices } from '../services/desktop';
import { SET_ASIDE_WARNING } from '../storage/settings-file';
import { Loop } from '../support/loop';
import { notify } from './notify';
import type { Told } from './told';
import type { WalletWindow } from './wallet-window';

/** Also how soon the app takes over a game from a command that was interrupted. */
const RESUME_MS = 10_000;
const LASTING_MS = 60_000;

/** Resumes unfinished games, and calls the user back when one needs them. Gives its own undoing. */
export function watchOverGames(
  { games, options }: DesktopServices,
  wallet: WalletWindow,
  told: Told,
): () => Promise<void> {
  games.player.started.subscribe((game) => {
    told.awaitEndOf(game.record.id).then(
      () => wallet.announce('games'),
      (error: unknown) => options.log('warn', 'game-not-noted', { ...toFailure(error) }),
    );
    const said = new Set<string>();
    let troubledSince: number | undefined;
    game.changed.subscribe(() => {
      const view = game.view();
      const tell = (headline: string, body: string) => {
        if (said.has(headline)) return;
        said.add(headline);
        const title = `${headline}: ${formatAmount(view.terms.amount, PKT)} at stake`;
        notify(wallet, title, body, { screen: 'table', id: view.id });
      };
      // What the guard does by itself is no reason to call anyone.
      for (const action of ['revealing', 'closing'].includes(view.phase) ? view.actions : [])
        if (action === 'reveal' || !view.isGuarded) tell(ACTION_TEXT[action], statusOf(view));
      if (view.risk) tell('Hongbao cannot see your game', view.risk);
      troubledSince = view.problem ? (troubledSince ?? Date.now()) : undefined;
      if (view.problem && Date.now() - (troubledSince ?? 0) > LASTING_MS)
        tell('A game is in trouble', view.problem);
    });
  });

  games.player.finished.subscribe((record) => {
    const place = { screen: 'table', id: record.id } as const;
    notify(wallet, 'A game has ended', endingOf(summaryOf(record)), place);
  });

  const reported = new Set<string>();
  const resume = async () => {
    for (const { id, failure } of await games.player.resume()) {
      if (reported.has(id)) continue;
      reported.add(id);
      options.log('warn', 'game-not-resumed', { id, ...failure });
      const trouble = `A game could not be picked up again, so its stake is at risk. ${failure.message}`;
      process.emitWarning(trouble, SET_ASIDE_WARNING);
      notify(wallet, 'A game is in trouble', trouble);
    }
    return RESUME_MS;
  };
  const loop = new Loop(resume, (error) =>
    options.log('warn', 'resume-failed', { ...toFailure(error) }),
  );
  return () => loop.stop();
}
