import pLimit from 'p-limit';
import { toFailure } from '#shared/errors';
import type { HistoryPage } from '#shared/game/view';
import type { GameStore } from './store';
import { summaryOf } from './view';

const READS_AT_ONCE = 50;

/** Reads only the page's own files, so a long history opens as fast as a short one. */
export async function readHistory(
  store: GameStore,
  offset: number,
  limit: number,
): Promise<HistoryPage> {
  const ids = await store.ids();
  const wanted = ids.slice(offset, offset + limit);
  const page: HistoryPage = { total: ids.length, games: [], unreadable: [] };
  const inTurn = pLimit(READS_AT_ONCE);
  for (const read of await Promise.allSettled(wanted.map((id) => inTurn(() => store.get(id))))) {
    if (read.status === 'fulfilled') page.games.push(summaryOf(read.value));
    else page.unreadable.push(toFailure(read.reason).message);
  }
  return page;
}
