import { createContext, use } from 'react';
import type { PartyView, Person } from '#shared/party/view';
import { useRead } from '../ipc/hooks';

export function useParty() {
  return useRead('party', undefined, { on: ['party'] });
}

export function isOver({ stage }: PartyView): boolean {
  return stage === 'ended' || stage === 'turned-away';
}

/** Everyone who has been let in. */
export function peopleAt({ seats, watchers }: PartyView): Person[] {
  return [...seats, ...watchers];
}

/** A way into a party. An empty link is one that the user has yet to paste. */
export type Entry = { as: 'host' } | { as: 'guest'; link: string };

export const EntryContext = createContext<((entry: Entry) => void) | undefined>(undefined);

/** Opens the dialog for hosting or joining, which outlives the first-run screen. */
export function useEnterParty(): (entry: Entry) => void {
  const enter = use(EntryContext);
  if (!enter) throw new Error('This screen is outside the app.');
  return enter;
}
