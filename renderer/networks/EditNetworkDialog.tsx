import './networks.css';
import { ArrowDown, ArrowUp, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { NetworkView } from '#shared/ipc/networks';
import { knownNetworkOf, privacyNotice } from '#shared/known-networks';
import { MAX_NODE_URLS } from '#shared/network';
import { useAction } from '../ipc/hooks';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Form, TextField } from '../ui/Field';
import { ErrorNotice } from '../ui/Notice';
import { DetailsForm, URL_FIELD } from './DetailsForm';

export function EditNetworkDialog(props: { network: NetworkView; onClose: () => void }) {
  const { network, onClose } = props;
  const edit = useAction('editNetwork');
  return (
    <Dialog title="Edit network" wide onClose={onClose}>
      <section className="stack tight" aria-label="Nodes">
        <p className="small soft">
          Its nodes, up to {MAX_NODE_URLS}, are tried in this order. A change to them counts at
          once.
        </p>
        <NodeList network={network} />
        {network.nodes.length < MAX_NODE_URLS && (
          <>
            <NewNodeForm network={network} />
            <PublicNodesOffer network={network} />
          </>
        )}
      </section>
      <DetailsForm
        initial={network}
        action={edit}
        submitLabel="Save"
        onSubmit={(draft) => edit.mutate({ ...draft, id: network.id }, { onSuccess: onClose })}
      />
    </Dialog>
  );
}

function NodeList({ network: { id, nodes } }: { network: NetworkView }) {
  const move = useAction('moveNode');
  const remove = useAction('removeNode');
  return (
    <>
      <ol className="list card flush node-list">
        {nodes.map(({ address, operator }, place) => (
          <li key={place} className="list-row">
            <span className="grow clipped">
              {address} {operator && <span className="small soft">public, run by {operator}</span>}
            </span>
            <IconButton
              icon={ArrowUp}
              label={`Move node ${place + 1} up`}
              disabled={place === 0}
              onClick={() => move.mutate({ id, place, to: place - 1 })}
            />
            <IconButton
              icon={ArrowDown}
              label={`Move node ${place + 1} down`}
              disabled={place === nodes.length - 1}
              onClick={() => move.mutate({ id, place, to: place + 1 })}
            />
            <IconButton
              icon={Trash2}
              label={`Remove node ${place + 1}`}
              disabled={nodes.length === 1}
              // A double click would also take the node that moves up into this row.
              onClick={({ detail }) => detail < 2 && remove.mutate({ id, place })}
            />
          </li>
        ))}
      </ol>
      <ErrorNotice error={(move.submittedAt > remove.submittedAt ? move : remove).error} />
    </>
  );
}

function NewNodeForm({ network: { id, chainId } }: { network: NetworkView }) {
  const [rpcUrl, setRpcUrl] = useState('');
  const add = useAction('addNode');
  return (
    <Form onSubmit={() => add.mutate({ id, rpcUrl }, { onSuccess: () => setRpcUrl('') })}>
      <div className="row node-entry">
        <TextField
          {...URL_FIELD}
          label="Another node’s URL"
          placeholder={`https://… or wss://…, on chain ${chainId}`}
          value={rpcUrl}
          onChange={setRpcUrl}
        />
        <Button type="submit" icon={Plus} busy={add.isPending} disabled={!rpcUrl.trim()}>
          Add node
        </Button>
      </div>
      <ErrorNotice error={add.error} />
    </Form>
  );
}

function PublicNodesOffer({ network: { id, chainId, nodes } }: { network: NetworkView }) {
  const add = useAction('addPublicNodes');
  const known = knownNetworkOf(chainId);
  if (!known || nodes.filter(({ operator }) => operator).length >= known.endpoints.length)
    return null;
  return (
    <>
      <div className="row wide">
        <p className="small soft grow">{privacyNotice(known)}</p>
        <Button icon={Plus} busy={add.isPending} onClick={() => add.mutate(id)}>
          Add them as spares
        </Button>
      </div>
      <ErrorNotice error={add.error} />
    </>
  );
}
