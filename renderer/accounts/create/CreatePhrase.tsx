import { useState } from 'react';
import { PHRASE_LENGTHS, type Confirmation, type PhraseDraft } from '#shared/keys/phrase';
import { useAction } from '../../ipc/hooks';
import { Button } from '../../ui/Button';
import { Choices, Form, TextField } from '../../ui/Field';
import { Submit, type ActionState } from '../../ui/Submit';
import { PhraseWords } from '../phrases/PhraseWords';
import { NewKeyForm, type NewKey } from './CreateAccountForm';

interface ConfirmProps {
  draft: PhraseDraft;
  state: ActionState;
  onSubmit: (confirmation: Confirmation) => void;
}

function WriteAndConfirm({ draft: { words, ask }, state, onSubmit }: ConfirmProps) {
  const [isWritten, setWritten] = useState(false);
  const [typed, setTyped] = useState<Record<number, string>>({});
  if (!isWritten) {
    return (
      <>
        <PhraseWords words={words} />
        <Button look="primary" onClick={() => setWritten(true)}>
          I have written them down
        </Button>
      </>
    );
  }
  return (
    <Form
      onSubmit={() => onSubmit(ask.map((position) => ({ position, word: typed[position] ?? '' })))}
    >
      <p className="soft">Type these words from your paper. Nothing is saved until they match.</p>
      <div className="side-by-side">
        {ask.map((position, index) => (
          <TextField
            key={position}
            label={`Word ${position}`}
            autoFocus={index === 0}
            autoComplete="off"
            value={typed[position] ?? ''}
            onChange={(word) => setTyped({ ...typed, [position]: word })}
          />
        ))}
      </div>
      <Submit state={state}>Create wallet</Submit>
      <Button look="quiet" onClick={() => setWritten(false)}>
        Show the words again
      </Button>
    </Form>
  );
}

export function CreatePhrase({ onCreated }: { onCreated: () => void }) {
  const [length, setLength] = useState(12);
  const [passphrase, setPassphrase] = useState('');
  const [repeated, setRepeated] = useState('');
  const [key, setKey] = useState<NewKey>();
  const draft = useAction('draftPhrase');
  const create = useAction('createPhrase');
  const differs = passphrase === repeated ? undefined : 'The two passphrases differ.';

  if (key && draft.data) {
    const phrase = { ...key, words: draft.data.words, passphrase };
    return (
      <WriteAndConfirm
        draft={draft.data}
        state={create}
        onSubmit={(confirmation) =>
          create.mutate({ ...phrase, confirmation }, { onSuccess: onCreated })
        }
      />
    );
  }
  const showWords = (confirmed: NewKey) => {
    if (differs) return;
    setKey(confirmed);
    draft.mutate(length);
  };
  return (
    <NewKeyForm submit="Show my words" state={draft} onSubmit={showWords}>
      <details>
        <summary>Length and passphrase</summary>
        <div className="stack">
          <Choices
            label="Words"
            options={PHRASE_LENGTHS.map((value) => ({ value, title: value }))}
            value={length}
            onChange={setLength}
          />
          <TextField
            label="Passphrase"
            type="password"
            hint="Optional. It is part of the secret: without it the words give other accounts."
            value={passphrase}
            onChange={setPassphrase}
          />
          <TextField
            label="Repeat passphrase"
            type="password"
            problem={differs}
            value={repeated}
            onChange={setRepeated}
          />
        </div>
      </details>
    </NewKeyForm>
  );
}
