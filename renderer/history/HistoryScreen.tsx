import './history.css';
import { ChevronLeft, ChevronRight, History, Upload } from 'lucide-react';
import { useState } from 'react';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Empty, Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { GameRow } from './GameRow';

const PAGE_SIZE = 25;

export function HistoryScreen() {
  const { go } = useSession();
  const [offset, setOffset] = useState(0);
  const history = useRead('history', { offset, limit: PAGE_SIZE }, { on: ['games'] });
  const importer = useAction('importTranscript');
  const importTranscript = () =>
    importer.mutate(undefined, {
      onSuccess: (game) => game && go({ screen: 'table', id: game.id }),
    });
  const findTable = (
    <Button look="primary" onClick={() => go({ screen: 'lobby' })}>
      Find a table
    </Button>
  );

  return (
    <Screen
      title="History"
      actions={
        <Button icon={Upload} busy={importer.isPending} onClick={importTranscript}>
          Import transcript
        </Button>
      }
    >
      <ErrorNotice error={importer.error} />
      <Loaded query={history} busy="Reading your games…" failed="Your games could not be read">
        {({ total, games, unreadable }) => (
          <>
            {unreadable.map((problem) => (
              <Notice key={problem} tone="danger">
                {problem}
              </Notice>
            ))}
            <div className="card flush">
              {total === 0 ? (
                <Empty icon={History} title="No games yet" action={findTable}>
                  Every game you play is kept here, with a signed transcript that anyone can check.
                </Empty>
              ) : (
                <ul className="list" aria-label="Games">
                  {games.map((game) => (
                    <GameRow key={game.id} game={game} />
                  ))}
                </ul>
              )}
            </div>
            {total > PAGE_SIZE && (
              <div className="row spread">
                <Button
                  icon={ChevronLeft}
                  disabled={offset === 0}
                  onClick={() => setOffset(offset - PAGE_SIZE)}
                >
                  Newer
                </Button>
                <span className="soft figure">
                  {offset + 1}–{Math.min(total, offset + PAGE_SIZE)} of{' '}
                  {total.toLocaleString('en-US')}
                </span>
                <Button
                  icon={ChevronRight}
                  disabled={offset + PAGE_SIZE >= total}
                  onClick={() => setOffset(offset + PAGE_SIZE)}
                >
                  Older
                </Button>
              </div>
            )}
          </>
        )}
      </Loaded>
    </Screen>
  );
}
