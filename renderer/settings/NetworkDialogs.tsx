import { useState, type ReactNode } from 'react';
import type { NetworkDraft, NetworkView, NodeFindings } from '#shared/ipc/networks';
import { useAction } from '../ipc/hooks';
import { Dialog } from '../ui/Dialog';
import { Form, TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { Submit, type ActionState } from '../ui/Submit';

const URL_FIELD = { maxLength: 2000, spellCheck: false, autoComplete: 'off' };

export function AddNetworkDialog({ onClose }: { onClose: () => void }) {
  const [rpcUrl, setRpcUrl] = useState('');
  const probe = useAction('probeNode');
  const add = useAction('addNetwork');
  return (
    <Dialog title="Add a network" onClose={onClose}>
      {probe.data ? (
        <DetailsForm
          initial={probe.data}
          action={add}
          submitLabel="Add and switch to it"
          onSubmit={(draft) => add.mutate({ ...draft, rpcUrl }, { onSuccess: onClose })}
        >
          <Notice tone="good">
            The node answers, and is on chain {probe.data.chainId.toString()}.
          </Notice>
        </DetailsForm>
      ) : (
        <Form onSubmit={() => probe.mutate(rpcUrl)}>
          <TextField
            {...URL_FIELD}
            label="Node URL"
            placeholder="https://… or wss://…"
            hint="Choose a node that you trust: it sees your addresses, and tells you your balances."
            value={rpcUrl}
            onChange={setRpcUrl}
          />
          <Submit state={probe} disabled={!rpcUrl.trim()}>
            Connect
          </Submit>
        </Form>
      )}
    </Dialog>
  );
}

export function EditNetworkDialog(props: { network: NetworkView; onClose: () => void }) {
  const { network, onClose } = props;
  const [rpcUrl, setRpcUrl] = useState('');
  const edit = useAction('editNetwork');
  const save = (draft: NetworkDraft) =>
    edit.mutate(
      { ...draft, id: network.id, rpcUrl: rpcUrl.trim() || undefined },
      { onSuccess: onClose },
    );
  return (
    <Dialog title="Edit network" onClose={onClose}>
      <DetailsForm initial={network} action={edit} submitLabel="Save" onSubmit={save}>
        <TextField
          {...URL_FIELD}
          label="New node URL"
          placeholder={network.node}
          hint={`Leave it empty to keep the node. A new one must be on chain ${network.chainId}.`}
          value={rpcUrl}
          onChange={setRpcUrl}
        />
      </DetailsForm>
    </Dialog>
  );
}

interface DetailsFormProps {
  initial: NodeFindings & Pick<NetworkDraft, 'explorerUrl'>;
  action: ActionState;
  submitLabel: string;
  onSubmit: (draft: NetworkDraft) => void;
  children: ReactNode;
}

function DetailsForm({ initial, action, submitLabel, onSubmit, children }: DetailsFormProps) {
  const [name, setName] = useState(initial.name);
  const [blocks, setBlocks] = useState(String(initial.confirmations));
  const [explorerUrl, setExplorerUrl] = useState(initial.explorerUrl ?? '');
  return (
    <Form onSubmit={() => onSubmit({ name, confirmations: Number(blocks), explorerUrl })}>
      {children}
      <div className="columns">
        <TextField label="Name" required autoFocus maxLength={60} value={name} onChange={setName} />
        <TextField
          label="Confirmations"
          hint="Blocks to wait before a payment or a game’s start counts."
          type="number"
          required
          min={1}
          max={1000}
          value={blocks}
          onChange={setBlocks}
        />
      </div>
      <TextField
        {...URL_FIELD}
        label="Block explorer (optional)"
        placeholder="https://…"
        value={explorerUrl}
        onChange={setExplorerUrl}
      />
      <Submit state={action}>{submitLabel}</Submit>
    </Form>
  );
}
