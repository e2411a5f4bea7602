import { Dices, RadioTower, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { TableListing } from '#shared/game/view';
import { PRACTICE_HOST } from '#shared/practice';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { IconButton } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Empty, Loaded } from '../ui/Placeholder';
import { SeatDialog } from './SeatDialog';
import { TableCard } from './TableCard';

const REFRESH_MS = 60_000;

export function HostTables({ hostUrl }: { hostUrl: string }) {
  const { account, network } = useSession();
  const lobby = useRead('lobby', hostUrl, {
    on: ['lobby'],
    everyMs: REFRESH_MS,
    scope: network.id,
  });
  const forget = useAction('forgetHost');
  const [chosen, setChosen] = useState<TableListing>();
  const isPractice = hostUrl === PRACTICE_HOST;
  const name = isPractice ? 'Practice tables' : new URL(hostUrl).host;

  return (
    <section className="stack tight" aria-label={name}>
      <div className="row spread wrap">
        <h2 className="clipped">{name}</h2>
        {isPractice ? (
          <span className="soft">Four bots join as soon as you sit down</span>
        ) : (
          <span className="row soft">
            {lobby.data && (
              <>
                <span>Token</span>
                <Address address={lobby.data.token} />
              </>
            )}
            <IconButton
              icon={Trash2}
              label="Forget this host"
              onClick={() => forget.mutate(hostUrl)}
            />
          </span>
        )}
      </div>
      {lobby.data?.cautions.map((caution) => (
        <Notice key={caution} tone="warning">
          {caution}
        </Notice>
      ))}
      <Loaded
        query={lobby}
        busy="Looking for tables…"
        failed="This host’s tables could not be loaded"
      >
        {({ tables, provider }) =>
          provider === account.address ? (
            <Empty icon={RadioTower} title="This account hosts these tables">
              It knows the host’s secret, so it cannot play at them. Choose another account to take
              a seat.
            </Empty>
          ) : tables.length === 0 ? (
            <Empty icon={Dices} title="Every table is full">
              A new one opens as soon as a game ends.
            </Empty>
          ) : (
            <ul className="tables">
              {tables.map((table) => (
                <TableCard key={table.session} table={table} onChoose={() => setChosen(table)} />
              ))}
            </ul>
          )
        }
      </Loaded>
      {chosen && (
        <SeatDialog hostUrl={hostUrl} table={chosen} onClose={() => setChosen(undefined)} />
      )}
    </section>
  );
}
