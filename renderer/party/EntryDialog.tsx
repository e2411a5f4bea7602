import './party.css';
import type { AccountView } from '#shared/ipc/accounts';
import { Dialog } from '../ui/Dialog';
import { HostForm } from './HostForm';
import { JoinForm } from './JoinForm';
import type { Entry } from './party';

export interface EntryProps {
  /** None on a fresh install. */
  account: AccountView | null;
  onEntered: () => void;
}

export function EntryDialog({
  entry,
  onClose,
  ...form
}: EntryProps & { entry: Entry; onClose: () => void }) {
  return entry.as === 'host' ? (
    <Dialog title="Play with friends" onClose={onClose}>
      <HostForm {...form} />
    </Dialog>
  ) : (
    <Dialog title={entry.link ? 'You are invited' : 'Join a party'} onClose={onClose}>
      <JoinForm key={entry.link} initialLink={entry.link} {...form} />
    </Dialog>
  );
}
