import { CircleAlert, Eye, Lock, LockOpen, Unplug } from 'lucide-react';
import type { WalletStatus } from '#shared/account';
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
