import { Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { NetworkView } from '#shared/ipc/networks';
import type { NodeHealth } from '#shared/network';
import { counted } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { AddNetworkDialog } from '../networks/AddNetworkDialog';
import { EditNetworkDialog } from '../networks/EditNetworkDialog';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Badge, ErrorNotice, type Tone } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';

const CHECK_MS = 60_000;

const HEALTH: Record<NodeHealth['state'], { tone: Tone; words: string }> = {
  connecting: { tone: 'plain', words: 'Checking…' },
  ok: { tone: 'good', words: 'Connected' },
  slow: { tone: 'warning', words: 'Slow' },
  'rate-limited': { tone: 'warning', words: 'Rate-limiting' },
  down: { tone: 'danger', words: 'Down' },
  'wrong-chain': { tone: 'danger', words: 'On another chain' },
};

export function NetworkSettings() {
  const list = useRead('listNetworks', undefined, { on: ['networks'] });
  const [isAdding, setAdding] = useState(false);

  return (
    <section className="card stack" aria-labelledby="networks">
      <div className="row wide spread">
        <div className="stack close">
          <h2 id="networks">Networks</h2>
          <p className="soft">Hongbao talks only to the nodes that you add here.</p>
        </div>
        <Button icon={Plus} onClick={() => setAdding(true)}>
          Add network
        </Button>
      </div>
      <Loaded query={list} busy="Reading your networks…" failed="Your networks could not be read">
        {({ networks }) => (
          <ul className="stack">
            {networks.map((network) => (
              <NetworkRow key={network.id} network={network} />
            ))}
          </ul>
        )}
      </Loaded>
      {isAdding && (
        <AddNetworkDialog added={list.data?.networks ?? []} onClose={() => setAdding(false)} />
      )}
    </section>
  );
}

function NetworkRow({ network }: { network: NetworkView }) {
  const { id, name, chainId, confirmations, nodes, health, playMoney } = network;
  const node = nodes[0]?.address;
  useRead('checkNetwork', id, {
    on: [],
    everyMs: CHECK_MS,
    onShow: false,
    scope: node,
    enabled: !playMoney,
  });
  const [dialog, setDialog] = useState<'edit' | 'remove'>();
  const close = () => setDialog(undefined);
  const { tone, words } = HEALTH[health.state];
  const blocks = counted(confirmations, 'confirmation');
  return (
    <li className="row">
      <div className="stack close grow">
        <strong className="clipped">
          <bdi>{name}</bdi>
        </strong>
        <span className="small soft clipped">
          Chain {chainId.toString()} · {blocks} · {node ?? 'runs on this computer'}
          {nodes.length > 1 && ` · ${counted(nodes.length - 1, 'spare')}`}
        </span>
        {health.problem && <span className="small field-problem">{health.problem}</span>}
      </div>
      {playMoney ? (
        <Badge tone="warning">Play money</Badge>
      ) : (
        <>
          <Badge tone={tone}>{words}</Badge>
          <IconButton icon={Pencil} label={`Edit ${name}`} onClick={() => setDialog('edit')} />
          <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => setDialog('remove')} />
        </>
      )}
      {dialog === 'edit' && <EditNetworkDialog network={network} onClose={close} />}
      {dialog === 'remove' && <RemoveDialog network={network} onClose={close} />}
    </li>
  );
}

function RemoveDialog({ network, onClose }: { network: NetworkView; onClose: () => void }) {
  const remove = useAction('removeNetwork');
  return (
    <Dialog title="Remove this network?" onClose={onClose}>
      <p>
        Your funds stay on <bdi>{network.name}</bdi>, and games under way there carry on. Pending
        payments may not be followed until you add it again; then its tokens and activity are back
        too.
      </p>
      <ErrorNotice error={remove.error} />
      <div className="row end">
        <Button onClick={onClose}>Keep it</Button>
        <Button look="primary" busy={remove.isPending} onClick={() => remove.mutate(network.id)}>
          Remove network
        </Button>
      </div>
    </Dialog>
  );
}
