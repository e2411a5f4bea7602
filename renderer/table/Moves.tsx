import type { GameAction, GameView } from '#shared/game/view';
import { ACTION_TEXT } from '#shared/game/wording';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';

/** What the user can do in a live game. */
export function Moves({ game }: { game: GameView }) {
  const { id, actions, asking, problem, declined, isGuarded } = game;
  const { account } = useSession();
  const act = useAction('actInGame');
  const isOptional = game.canRecord && !actions.includes('reveal-on-chain');
  const offered: GameAction[] = isOptional ? [...actions, 'reveal-on-chain'] : actions;
  const call = actions.find((action) => action !== 'reveal');
  const payer = { address: account.address, url: account.url };
  return (
    <>
      {declined && actions.includes('reveal') && !isGuarded && (
        <Notice tone="warning">
          You forfeit your stake unless you reveal before the time is up.
        </Notice>
      )}
      {problem ? (
        <Notice tone="danger">{problem}</Notice>
      ) : (
        !declined && offered.length > 0 && <ErrorNotice error={act.error} />
      )}
      {offered.map((action) => (
        <Button
          key={action}
          look={action === actions[0] ? 'primary' : 'plain'}
          busy={asking === action}
          disabled={asking === action}
          onClick={() => act.mutate({ id, action })}
        >
          {asking === action ? 'Waiting for you…' : ACTION_TEXT[action]}
        </Button>
      ))}
      {call && !isGuarded && account.address !== game.account && (
        <Button look="quiet" onClick={() => act.mutate({ id, action: call, payer })}>
          Pay the gas from {nameOf(account)}
        </Button>
      )}
    </>
  );
}
