import { PKT, formatAmount } from '#shared/amount';
import type { HostingAlarms } from '#shared/ipc/hosting';
import { counted, formatMoment } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';

/** A command on the same data folder starts and stops hosting unannounced. */
const REREAD_MS = 30_000;

/** A notice for each thing that could cost a bond. */
export function useHostingAlarms({ isOnHostScreen }: { isOnHostScreen: boolean }) {
  const { data } = useRead('hostingAlarms', undefined, { on: ['hosting'], everyMs: REREAD_MS });
  const { unfinished = [], problems = [] } = data ?? {};
  return [
    ...unfinished.map((left) => <Unfinished key={Object.values(left.host).join()} left={left} />),
    // That screen lists them itself.
    ...(isOnHostScreen ? [] : problems).map((problem) => (
      <Notice key={problem} tone="danger">
        Your hosting is in trouble, with a bond out. {problem}
      </Notice>
    )),
  ];
}

function Unfinished({ left }: { left: HostingAlarms['unfinished'][number] }) {
  const { games, bond, backBy, host } = left;
  const resume = useAction('resumeHosting');
  return (
    <>
      <Notice tone="danger">
        <div className="row wide spread">
          <span>
            You left {counted(games, 'hosted game')} unfinished, with {formatAmount(bond, PKT)} in
            bond. Resume {backBy === undefined ? 'now' : `by ${formatMoment(backBy)}`}, or you can
            lose it.
          </span>
          <Button look="primary" busy={resume.isPending} onClick={() => resume.mutate(host)}>
            Resume hosting
          </Button>
        </div>
      </Notice>
      <ErrorNotice error={resume.error} />
    </>
  );
}
