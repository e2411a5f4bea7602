import { RadioTower } from 'lucide-react';
import { PKT, formatAmount } from '#shared/amount';
import { FIRST_ESCROW_HOST_CAUTION } from '#shared/game/hosting';
import type { RunningHost } from '#shared/ipc/hosting';
import { counted, formatMoment } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { CopyButton } from '../ui/CopyButton';
import { Badge, ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { HostingForm } from './HostingForm';

export function HostingScreen() {
  const { network } = useSession();
  const hosting = useRead('hosting', undefined, {
    on: ['hosting'],
    everyMs: 5000,
    scope: network.id,
  });
  return (
    <Screen
      title="Host"
      subtitle="Run tables for others. You pay the gas, put up a bond for each game, and keep the fee."
    >
      <Loaded query={hosting} busy="One moment…" failed="Your hosting settings could not be read">
        {({ running, setup }) =>
          running ? (
            <Running running={running} />
          ) : (
            <div className="card">
              <HostingForm key={network.id} last={setup} />
            </div>
          )
        }
      </Loaded>
    </Screen>
  );
}

function Running({ running }: { running: RunningHost }) {
  const { invite, games, bond, until, problems, networkName, isFirstEscrow } = running;
  const stop = useAction('stopHosting');
  const stopAnyway = useAction('stopHosting');
  return (
    <section className="card stack" aria-label="Hosting">
      <div className="row spread">
        <h2>Your tables are open on {networkName}</h2>
        <Badge tone="good" icon={RadioTower}>
          {counted(games, 'game')} in play
        </Badge>
      </div>
      <div className="stack tight">
        <h3>Invite link</h3>
        <div className="notice">
          <div>
            <code>{invite}</code>
          </div>
          <CopyButton text={invite} what="invite link" />
        </div>
      </div>
      {problems.map((problem) => (
        <Notice key={problem} tone="danger">
          {problem}
        </Notice>
      ))}
      {games > 0 && (
        <Notice tone="warning">
          {formatAmount(bond, PKT)} of yours is in bond. Keep Hongbao running until your games end
          {until !== undefined && `, which is by ${formatMoment(until)}`}. Stopping sooner first
          puts your secrets on-chain.
        </Notice>
      )}
      {isFirstEscrow && <Notice tone="warning">{FIRST_ESCROW_HOST_CAUTION}</Notice>}
      <ErrorNotice error={stop.error} />
      <div className="row">
        <Button busy={stop.isPending} onClick={() => stop.mutate(undefined)}>
          Stop hosting
        </Button>
        {games > 0 && !stop.isIdle && (
          <Button onClick={() => stopAnyway.mutate('anyway')}>Stop now, and risk the bond</Button>
        )}
      </div>
    </section>
  );
}
