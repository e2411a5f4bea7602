import { Ban, CircleDashed, ShieldAlert, ShieldCheck } from 'lucide-react';
import type { Verdict } from '#shared/game/verdict';
import { Badge } from '../ui/Notice';

const LOOKS = {
  settled: { tone: 'good', icon: ShieldCheck, words: 'Settled' },
  cancelled: { tone: 'plain', icon: Ban, words: 'Cancelled' },
  incomplete: { tone: 'plain', icon: CircleDashed, words: 'Incomplete' },
  invalid: { tone: 'danger', icon: ShieldAlert, words: 'Invalid' },
} as const;

export function VerdictBadge({ verdict }: { verdict: Verdict['verdict'] }) {
  const { tone, icon, words } = LOOKS[verdict];
  return (
    <Badge tone={tone} icon={icon}>
      {words}
    </Badge>
  );
}
