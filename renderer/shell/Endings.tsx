import { useEffect } from 'react';
import { counted } from '#shared/text';
import { call, useAction, useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { useSession } from './session';

const MOST_SHOWN = 3;

/** The games that ended while the user was away, or on another screen. */
export function Endings({ tableId }: { tableId: string | undefined }) {
  const { go } = useSession();
  const { data: all = [] } = useRead('untoldEndings', undefined, { on: ['games'] });
  const dismiss = useAction('dismissEndings');

  // Its own table tells of a game. That counts only on leaving, since the window may be closed.
  const seenId = all.find(({ id }) => id === tableId)?.id;
  useEffect(() => {
    if (seenId) return () => void call('dismissEndings', [seenId]).catch(() => undefined);
    return undefined;
  }, [seenId]);

  const games = all.filter(({ id }) => id !== tableId);
  if (games.length === 0) return null;
  const shown = games.slice(0, MOST_SHOWN);
  return (
    <section className="banner endings" aria-label="While you were away">
      <Notice>
        <div className="stack tight">
          <div className="row wide spread">
            <strong>While you were away, {counted(games.length, 'game')} ended</strong>
            <Button look="quiet" onClick={() => dismiss.mutate(shown.map(({ id }) => id))}>
              Dismiss
            </Button>
          </div>
          {shown.map((game) => (
            <div key={game.id} className="row wide spread">
              <span>{game.text}</span>
              {game.hasTable && (
                <Button onClick={() => go({ screen: 'table', id: game.id })}>See the table</Button>
              )}
            </div>
          ))}
          {games.length > MOST_SHOWN && <span>Dismiss these to see the others.</span>}
        </div>
      </Notice>
    </section>
  );
}
