import { RadioTower } from 'lucide-react';
import type { HostingView } from '#shared/ipc/hosting';
import { counted } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { CopyButton } from '../ui/CopyButton';
import { Badge, ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { HostingForm } from './HostingForm';

const games = (count: number) => counted(count, 'game');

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
        {({ running, setup, unfinished }) =>
          running ? (
            <Running running={running} />
          ) : (
            <>
              {unfinished > 0 && (
                <Notice tone="danger">
                  You left {games(unfinished)} unfinished. Host again with the same account and
                  escrow before the deadline, or lose the bond.
                </Notice>
              )}
              <div className="card">
                <HostingForm key={network.id} last={setup} />
              </div>
            </>
          )
        }
      </Loaded>
    </Screen>
  );
}

function Running({
  running: { invite, tables, problems, networkName },
}: {
  running: NonNullable<HostingView['running']>;
}) {
  const stop = useAction('stopHosting');
  return (
    <section className="card stack" aria-label="Hosting">
      <div className="row spread">
        <h2>Your tables are open on {networkName}</h2>
        <Badge tone="good" icon={RadioTower}>
          {games(tables)} in play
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
      {tables > 0 && (
        <Notice tone="warning">
          If you stop now, host again before the deadline or you lose the bond of each game in play.
        </Notice>
      )}
      <ErrorNotice error={stop.error} />
      <div className="row">
        <Button busy={stop.isPending} onClick={() => stop.mutate(undefined)}>
          Stop hosting
        </Button>
      </div>
    </section>
  );
}
