import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { useRead } from '../ipc/hooks';
import { useRefreshMs } from '../shell/session';
import { IconButton } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { ActivityRow } from './ActivityRow';
import { Panel } from './Panel';
import { useSender } from './sender';

const PAGE_SIZE = 10;

export function Activity() {
  const [offset, setOffset] = useState(0);
  const page = { ...useSender(), offset, limit: PAGE_SIZE };
  const activity = useRead('activity', page, { on: ['payments'], everyMs: useRefreshMs() });
  const total = activity.data?.total ?? 0;
  const pager = (total > PAGE_SIZE || offset > 0) && (
    <div className="row">
      <span className="small soft figure">
        {offset + 1}–{Math.min(total, offset + PAGE_SIZE)} of {total.toLocaleString('en-US')}
      </span>
      <IconButton
        icon={ChevronLeft}
        label="Newer"
        disabled={offset === 0}
        onClick={() => setOffset(offset - PAGE_SIZE)}
      />
      <IconButton
        icon={ChevronRight}
        label="Older"
        disabled={offset + PAGE_SIZE >= total}
        onClick={() => setOffset(offset + PAGE_SIZE)}
      />
    </div>
  );
  return (
    <Panel title="Activity" action={pager}>
      <Loaded query={activity} busy="Reading your activity…" failed="Activity could not be read">
        {({ items, unreadable }) => (
          <>
            {unreadable.map((problem) => (
              <Notice key={problem} tone="danger">
                {problem}
              </Notice>
            ))}
            {total === 0 ? (
              <p className="payments-note">
                Nothing sent yet. What you send from Hongbao is followed here; what you receive
                shows in your balances.
              </p>
            ) : (
              <ul className="list">
                {items.map((item) => (
                  <ActivityRow key={item.id} item={item} />
                ))}
              </ul>
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
