import { useState } from 'react';
import type { NodeFindings } from '#shared/ipc/networks';
import { knownNetworkOf, privacyNotice, type KnownNetwork } from '#shared/known-networks';
import { useAction } from '../ipc/hooks';
import { Checkbox, Form, TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { Submit } from '../ui/Submit';
import { DetailsForm, URL_FIELD } from './DetailsForm';

interface KnownNetworkFormProps {
  known: KnownNetwork;
  submitLabel: string;
  onAdded: () => void;
}

/** Who would see the user's addresses, and the button that agrees to it. */
export function KnownNetworkForm({ known, submitLabel, onAdded }: KnownNetworkFormProps) {
  const add = useAction('addKnownNetwork');
  return (
    <Form onSubmit={() => add.mutate(known.chainId, { onSuccess: onAdded })}>
      <Notice>{privacyNotice(known)} Neither is contacted until you add it.</Notice>
      <Submit state={add}>{submitLabel}</Submit>
    </Form>
  );
}

export interface FoundNode extends NodeFindings {
  rpcUrl: string;
}

export function NodeUrlForm({ onFound }: { onFound: (node: FoundNode) => void }) {
  const [rpcUrl, setRpcUrl] = useState('');
  const probe = useAction('probeNode');
  return (
    <Form
      onSubmit={() => probe.mutate(rpcUrl, { onSuccess: (found) => onFound({ ...found, rpcUrl }) })}
    >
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
  );
}

export function FoundNodeForm({ node, onAdded }: { node: FoundNode; onAdded: () => void }) {
  const { rpcUrl, chainId } = node;
  const [withPublicNodes, setWithPublicNodes] = useState(false);
  const add = useAction('addNetwork');
  const known = knownNetworkOf(chainId);
  return (
    <DetailsForm
      initial={node}
      action={add}
      submitLabel="Add and switch to it"
      onSubmit={(draft) =>
        add.mutate({ ...draft, rpcUrl, withPublicNodes }, { onSuccess: onAdded })
      }
    >
      <Notice tone="good">The node answers, and is on chain {chainId.toString()}.</Notice>
      {known && (
        <Checkbox
          label="Use public nodes when mine fails"
          checked={withPublicNodes}
          onChange={setWithPublicNodes}
        />
      )}
      {known && withPublicNodes && <Notice>{privacyNotice(known)}</Notice>}
    </DetailsForm>
  );
}
