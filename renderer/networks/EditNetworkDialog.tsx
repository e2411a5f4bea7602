import './networks.css';
import { ArrowDown, ArrowUp, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { NetworkDraft, NetworkView } from '#shared/ipc/networks';
import { knownNetworkOf, privacyNotice } from '#shared/known-networks';
import { MAX_NODE_URLS } from '#shared/network';
import { useAction } from '../ipc/hooks';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Form, TextField } from '../ui/Field';
import { ErrorNotice } from '../ui/Notice';
import type { ActionState } from '../ui/Submit';
import { DetailsForm, URL_FIELD } from './DetailsForm';

export function EditNetworkDialog(props: { network: NetworkView; onClose: () => void }) {
  const { network, onClose } = props;
  const { id } = network;
  const hasRoom = network.nodes.length < MAX_NODE_URLS;
  const [rpcUrl, setRpcUrl] = useState('');
  const edit = useAction('editNetwork');
  const add = useAction('addNode');
  const addTyped = (then?: () => void) => {
    const onSuccess = () => {
      setRpcUrl('');
      then?.();
    };
    add.mutate({ id, rpcUrl }, { onSuccess });
  };
  const save = (draft: NetworkDraft) => {
    const finish = () => edit.mutate({ ...draft, id }, { onSuccess: onClose });
    // A URL that was typed and not yet added is meant to be saved too.
    if (hasRoom && rpcUrl.trim()) addTyped(finish);
    else finish();
  };
  return (
    <Dialog title="Edit network" wide onClose={onClose}>
      <section className="stack tight" aria-label="Nodes">
        <p className="small soft">
          Its nodes, up to {MAX_NODE_URLS}, are tried in this order. A change to them is saved at
          once.
        </p>
        <NodeList network={network} />
        {hasRoom && (
          <>
            <NewNodeForm
              chainId={network.chainId}
              rpcUrl={rpcUrl}
              onChange={setRpcUrl}
              add={add}
              onSubmit={addTyped}
            />
            <PublicNodesOffer network={network} />
          </>
        )}
      </section>
      <DetailsForm initial={network} action={edit} submitLabel="Save" onSubmit={save} />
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

interface NewNodeFormProps {
  chainId: bigint;
  rpcUrl: string;
  onChange: (rpcUrl: string) => void;
  add: ActionState;
  onSubmit: () => void;
}

function NewNodeForm({ chainId, rpcUrl, onChange, add, onSubmit }: NewNodeFormProps) {
  return (
    <Form onSubmit={onSubmit}>
      <div className="row node-entry">
        <TextField
          {...URL_FIELD}
          label="Another node’s URL"
          placeholder={`https://… or wss://…, on chain ${chainId}`}
          value={rpcUrl}
          onChange={onChange}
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
