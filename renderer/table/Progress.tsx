import { Check } from 'lucide-react';
import type { GamePhase, GameView } from '#shared/game/view';
import { leavingAdvice, statusOf } from '#shared/game/wording';
import { Countdown } from '../ui/Countdown';
import { Notice } from '../ui/Notice';
import { Moves } from './Moves';

const STEPS = ['Stake approved', 'Table starts', 'Secrets revealed', 'Escrow pays out'];
const STEPS_DONE: Record<GamePhase, number> = {
  seating: 1,
  confirming: 1,
  lapsing: 1,
  elsewhere: 1,
  revealing: 2,
  closing: 2,
  ending: 3,
  over: 4,
};
const CLOCKS: Partial<Record<GamePhase, string>> = {
  seating: 'Time to start',
  lapsing: 'Stake lapses in',
  revealing: 'Time to reveal',
  closing: 'Time for the host',
};

export function Progress({ game }: { game: GameView }) {
  const { phase, endsAt } = game;
  const { title, detail } = leavingAdvice(game);
  const done = STEPS_DONE[phase];
  return (
    <section className="card stack progress" aria-label="Progress">
      <ol>
        {STEPS.map((step, index) => (
          <li
            key={step}
            className={index < done ? 'done' : undefined}
            aria-current={index === done && 'step'}
          >
            <span className="progress-mark">{index < done && <Check aria-label="Done" />}</span>
            {step}
          </li>
        ))}
      </ol>
      <div className="stack">
        <p role="status">
          {game.sealed ? 'The game is over, and your red packet is ready.' : statusOf(game)}
        </p>
        {endsAt !== undefined && (
          <p className="row spread">
            <span className="soft">{CLOCKS[phase]}</span>
            <strong>
              <Countdown endsAt={endsAt} />
            </strong>
          </p>
        )}
        {phase !== 'over' && phase !== 'elsewhere' && (
          <Notice tone={game.isSafeToLeave ? 'good' : 'warning'}>
            <strong>{title}.</strong> {detail}
          </Notice>
        )}
        <Moves game={game} />
      </div>
    </section>
  );
}
