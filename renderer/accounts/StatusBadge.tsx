import { CircleAlert, Eye, Lock, LockOpen, Unplug } from 'lucide-react';
import type { WalletStatus } from '#shared/account';
import type { AccountView } from '#shared/ipc/accounts';
import { Badge } from '../ui/Notice';

const LOOKS = {
  ready: { tone: 'good', icon: LockOpen, words: 'Unlocked' },
  locked: { tone: 'plain', icon: Lock, words: 'Locked' },
  'needs-attention': { tone: 'warning', icon: CircleAlert, words: 'Needs you' },
  disconnected: { tone: 'plain', icon: Unplug, words: 'Disconnected' },
  'watch-only': { tone: 'plain', icon: Eye, words: 'Watch-only' },
} as const;

export function StatusBadge({ status }: { status: WalletStatus }) {
  const { tone, icon, words } = LOOKS[status.state];
  return (
    <Badge tone={tone} icon={icon}>
      {words}
    </Badge>
  );
}

export function NotBackedUpBadge() {
  return <Badge tone="warning">Not backed up</Badge>;
}

export function isOnDevice({ keyFile, status }: AccountView): boolean {
  return !keyFile && status.state !== 'watch-only';
}
