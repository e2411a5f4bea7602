import { useState } from 'react';
import type { NetworksView } from '#shared/ipc/networks';
import type { NodeHealth } from '#shared/network';
import type { Place } from '#shared/sections';
import { useAction } from '../ipc/hooks';
import { AddNetworkDialog } from '../networks/AddNetworkDialog';
import { useParty } from '../party/party';
import { Address } from '../ui/Address';
import { Badge, NetworkName, type Tone } from '../ui/Notice';
import { nameOf, useSession } from './session';

const TROUBLES: Partial<Record<NodeHealth['state'], { tone: Tone; words: string }>> = {
  slow: { tone: 'warning', words: 'Node is slow' },
  'rate-limited': { tone: 'warning', words: 'Node is rate-limiting' },
  down: { tone: 'danger', words: 'Node is down' },
  'wrong-chain': { tone: 'danger', words: 'Node is on another chain' },
};

/** A party has a network and an account of its own, which need not be the current ones. */
export function TopBar({ networks, place }: { networks: NetworksView; place: Place }) {
  const { account, accounts } = useSession();
  const { data } = useParty();
  const party = place.screen === 'party' ? data : undefined;
  const shown = party ? accounts.find(({ address }) => address === party.you) : account;
  return (
    <header className="top-bar">
      {party ? (
        <strong>{party.table && <NetworkName network={party.table.network} />}</strong>
      ) : (
        <NetworkSwitch {...networks} />
      )}
      <Address address={party?.you ?? account.address} name={shown && nameOf(shown)} />
    </header>
  );
}

function NetworkSwitch({ networks, current, health }: NetworksView) {
  const select = useAction('selectNetwork');
  const [isAdding, setAdding] = useState(false);
  const trouble = TROUBLES[health.state];
  return (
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
      {isAdding && <AddNetworkDialog added={networks} onClose={() => setAdding(false)} />}
    </div>
  );
}
