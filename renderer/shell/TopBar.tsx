import { useState } from 'react';
import type { NetworksView } from '#shared/ipc/networks';
import type { NodeHealth } from '#shared/network';
import { useAction } from '../ipc/hooks';
import { AddNetworkDialog } from '../networks/AddNetworkDialog';
import { Address } from '../ui/Address';
import { Badge, type Tone } from '../ui/Notice';
import { nameOf, useSession } from './session';

const TROUBLES: Partial<Record<NodeHealth['state'], { tone: Tone; words: string }>> = {
  slow: { tone: 'warning', words: 'Node is slow' },
  'rate-limited': { tone: 'warning', words: 'Node is rate-limiting' },
  down: { tone: 'danger', words: 'Node is down' },
  'wrong-chain': { tone: 'danger', words: 'Node is on another chain' },
};

export function TopBar({ networks: { networks, current, health } }: { networks: NetworksView }) {
  const { account } = useSession();
  const select = useAction('selectNetwork');
  const [isAdding, setAdding] = useState(false);
  const trouble = TROUBLES[health.state];
  return (
    <header className="top-bar">
      <div className="row">
        <select
          aria-label="Network"
          value={current.id}
          onChange={({ target: { value } }) => (value ? select.mutate(value) : setAdding(true))}
        >
          {networks.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
          <option value="">Add a network…</option>
        </select>
        {current.playMoney && <Badge tone="warning">Play money</Badge>}
        <span role="status" title={health.problem}>
          {trouble && <Badge tone={trouble.tone}>{trouble.words}</Badge>}
        </span>
      </div>
      <Address address={account.address} name={nameOf(account)} />
      {isAdding && <AddNetworkDialog added={networks} onClose={() => setAdding(false)} />}
    </header>
  );
}
