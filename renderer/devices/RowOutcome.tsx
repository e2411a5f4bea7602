import { ErrorNotice, Notice } from '../ui/Notice';

interface Action {
  submittedAt: number;
  isSuccess: boolean;
  error: Error | null;
}

/** How the latest action on an account went. Only `show` has nothing else to show for success. */
export function RowOutcome({ show, others }: { show: Action; others: Action[] }) {
  const latest = others.reduce((a, b) => (b.submittedAt > a.submittedAt ? b : a), show);
  if (latest === show && show.isSuccess) {
    return <Notice tone="good">You confirmed this address on the device.</Notice>;
  }
  return <ErrorNotice error={latest.error} />;
}
