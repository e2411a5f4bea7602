import { useState, type ReactNode } from 'react';
import type { NetworkDraft, NodeFindings } from '#shared/ipc/networks';
import { Form, TextField } from '../ui/Field';
import { Submit, type ActionState } from '../ui/Submit';

export const URL_FIELD = { maxLength: 2000, spellCheck: false, autoComplete: 'off' };

interface DetailsFormProps {
  initial: NodeFindings;
  action: ActionState;
  submitLabel: string;
  onSubmit: (draft: NetworkDraft) => void;
  children?: ReactNode;
}

export function DetailsForm({
  initial,
  action,
  submitLabel,
  onSubmit,
  children,
}: DetailsFormProps) {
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
