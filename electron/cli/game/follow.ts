import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { GameView } from '#shared/game/view';
import { FINDING_TEXT, statusOf } from '#shared/game/wording';
import { formatDuration, shorten } from '#shared/text';
import type { LiveGame } from '../../game/player/live-game';
import { untilAborted } from '../../support/abort';
import type { CommandContext } from '../context';

const RESUME =
  'The game is still live: run `hongbao game resume` soon, or you may forfeit your stake. ' +
  'With --until-safe it ends as soon as your stake is safe.';
const COME_BACK = 'Your stake is safe. Run `hongbao game resume` later for the result.';

/**
 * Narrates a game until it is over or, with `untilSafe`, until its secret has been put on-chain.
 * Throws if the user stops it first.
 */
export async function follow(
  { terminal, signal }: CommandContext,
  game: LiveGame,
  untilSafe = false,
): Promise<GameView> {
  const said = new Set<string>();
  let lastStatus = '';
  if (untilSafe) game.hurryToSafety();
  const left = new Promise<void>((resolve, reject) => {
    game.changed.subscribe(() => {
      const view = game.view();
      if (view.declined) process.exitCode = 1;
      // A guarded game goes on without the user, and so does one whose guard will try again.
      if (view.declined && !view.isGuarded && !view.problem)
        reject(new HongbaoError('rejected', `Not approved. ${adviceOn(game)}`));
      if (untilSafe && view.isSafeToLeave && view.phase !== 'ending') resolve();
      // Progress would run into an open question, and the result has lines of its own.
      if (view.asking || view.phase === 'over') return;

      const status = `${statusOf(view)}${view.isSafeToLeave ? ' It is safe to leave.' : ''}`;
      const secondsLeft = view.endsAt === undefined ? 0 : (view.endsAt - Date.now()) / 1000;
      const countdown = secondsLeft > 0 ? ` (${formatDuration(secondsLeft)} left)` : '';
      if (status !== lastStatus) terminal.say(`[${shorten(view.session)}] ${status}${countdown}`);
      lastStatus = status;

      const troubles = [
        ...view.findings.map((finding) => FINDING_TEXT[finding]),
        view.problem ?? '',
        view.risk ? `${view.risk} Stop this, and run: hongbao game resume --rpc URL` : '',
      ];
      for (const trouble of troubles.filter((each) => each && !said.has(each))) {
        said.add(trouble);
        terminal.say(`! ${trouble}`);
      }
    });
  });

  await untilAborted(Promise.race([game.ended, left]), signal).catch((error: unknown) => {
    throw signal.aborted ? new HongbaoError('cancelled', `Interrupted. ${adviceOn(game)}`) : error;
  });
  return game.view();
}

function adviceOn(game: LiveGame): string {
  return game.view().isSafeToLeave ? COME_BACK : RESUME;
}

export function resultLines(game: GameView, names: Record<string, string> = {}): string[] {
  if (game.phase !== 'over') return [`Game ${game.session}`, COME_BACK];
  const { seats, settlement, paid, net = 0n, findings } = game;
  const rows = (paid?.payouts ?? []).map((payout, seat) => {
    const { player = '', isYou = false } = seats[seat] ?? {};
    const draw = settlement ? `drew ${String(settlement.seats[seat]?.draw).padStart(3)}  ` : '';
    const notes = [isYou ? 'you' : names[player], settlement?.loser === seat && 'smallest draw'];
    const amount = formatAmount(payout, PKT, 4).padStart(14);
    return `  ${seat}  ${player}  ${draw}${amount}  ${notes.filter(Boolean).join(', ')}`.trimEnd();
  });
  const change = `You ${net < 0n ? 'lost' : 'won'} ${formatAmount(net < 0n ? -net : net, PKT, 4)}.`;
  return [
    `Game ${game.session}`,
    ...rows,
    ...findings.map((finding) => `! ${FINDING_TEXT[finding]}`),
    net === 0n ? statusOf(game) : `${statusOf(game)} ${change}`,
  ];
}

export function resultJson(game: GameView) {
  const { id, session, account, outcome, net, findings } = game;
  const seat = game.paid ? game.seats.findIndex(({ isYou }) => isYou) : null;
  return {
    id,
    session,
    account,
    outcome,
    seat,
    net,
    findings,
    verdict: game.verdict.verdict,
    loser: game.settlement?.loser ?? null,
    payouts: game.paid?.payouts ?? null,
    transaction: game.paid?.transactionHash ?? null,
  };
}
