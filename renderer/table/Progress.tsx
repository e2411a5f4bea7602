import { Check } from 'lucide-react';
import type { GamePhase, GameView } from '#shared/game/view';
import { ACTION_TEXT, statusOf } from '#shared/game/wording';
import { useAction } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Countdown } from '../ui/Countdown';
import { ErrorNotice, Notice } from '../ui/Notice';

const STEPS = ['Stake approved', 'Table starts', 'Secrets revealed', 'Escrow pays out'];
const STEPS_DONE: Record<GamePhase, number> = {
  seating: 1,
  confirming: 1,
  lapsing: 1,
  elsewhere: 1,
  revealing: 2,
  ending: 3,
  over: 4,
};
const CLOCKS: Partial<Record<GamePhase, string>> = {
  seating: 'Time to start',
  lapsing: 'Stake lapses in',
  revealing: 'Time to reveal',
};

export function Progress({ game }: { game: GameView }) {
  const { id, phase, endsAt, actions, asking, problem } = game;
  const act = useAction('actInGame');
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
        {game.declined && actions.includes('reveal') && (
          <Notice tone="warning">
            You forfeit your stake unless you reveal before the time is up.
          </Notice>
        )}
        {problem ? (
          <Notice tone="danger">{problem}</Notice>
        ) : (
          !game.declined && actions.length > 0 && <ErrorNotice error={act.error} />
        )}
        {actions.map((action, index) => (
          <Button
            key={action}
            look={index === 0 ? 'primary' : 'plain'}
            busy={asking === action}
            disabled={asking !== undefined}
            onClick={() => act.mutate({ id, action })}
          >
            {asking === action ? 'Waiting for you…' : ACTION_TEXT[action]}
          </Button>
        ))}
      </div>
    </section>
  );
}
