import { FileUp } from 'lucide-react';
import { useState } from 'react';
import type { ImportSource } from '#shared/ipc/keys';
import { FORMAT_NAMES, GUESSABLE, NAMED_FORMATS, type NamedFormat } from '#shared/keys/import';
import { RuntimeNotice } from '../../shell/RuntimeNotice';
import { Button } from '../../ui/Button';
import { Field, Form } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { Submit, type ActionState } from '../../ui/Submit';

interface ImportSourceFormProps {
  state: ActionState;
  format: NamedFormat | undefined;
  onFormat: (format: NamedFormat | undefined) => void;
  onSource: (source: ImportSource) => void;
}

export function ImportSourceForm({ state, format, onFormat, onSource }: ImportSourceFormProps) {
  const [content, setContent] = useState('');
  return (
    <Form onSubmit={() => onSource({ kind: 'given', content })}>
      <RuntimeNotice />
      <div className="drop-zone row wide spread">
        <span className="soft">Drop a wallet file here</span>
        <Button
          icon={FileUp}
          disabled={state.isPending}
          onClick={() => onSource({ kind: 'picked' })}
        >
          Choose a file
        </Button>
      </div>
      <Field
        label="Or paste it"
        hint="A key file, recovery phrase, private key or xprv. An address, public key or xpub is only watched."
      >
        {(control) => (
          <textarea
            {...control}
            rows={3}
            autoComplete="off"
            value={content}
            onChange={(event) => setContent(event.target.value)}
          />
        )}
      </Field>
      <Field label="Format">
        {(control) => (
          <select
            {...control}
            value={format ?? ''}
            onChange={({ target }) => onFormat(NAMED_FORMATS.find((one) => one === target.value))}
          >
            <option value="">Tell from the content</option>
            {NAMED_FORMATS.map((one) => (
              <option key={one} value={one}>
                {FORMAT_NAMES[one]}
              </option>
            ))}
          </select>
        )}
      </Field>
      {format && <Notice tone="warning">{GUESSABLE}</Notice>}
      <Submit state={state} disabled={content === ''}>
        Continue
      </Submit>
    </Form>
  );
}
