import { useState } from 'react';
import type { PhraseView } from '#shared/ipc/keys';
import { useAction } from '../../ipc/hooks';
import { CopyButton } from '../../ui/CopyButton';
import { Fact, Facts } from '../../ui/Facts';
import { TextField } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import type { Outcome } from '../Outcome';
import { ChangePasswordForm, PasswordForm } from '../../ui/PasswordForm';
import { DeriveAccounts, pathsOf } from './DeriveAccounts';
import { PhraseWords } from './PhraseWords';

interface PhraseFormProps {
  phrase: PhraseView;
  onDone: (outcome: Outcome) => void;
}

export function DeriveForm({ phrase: { id, kind } }: PhraseFormProps) {
  const derive = useAction('deriveAccounts');
  // An xprv may lie off the standard paths, so none is assumed for it.
  const paths = kind === 'phrase' ? pathsOf('standard') : [];
  if (derive.isSuccess) {
    const first = kind === 'phrase' ? derive.data : undefined;
    return <DeriveAccounts seed={derive.variables.seed} first={first} />;
  }
  return (
    <PasswordForm
      about="Each account that you pin becomes a key file under this same password."
      submit="Show accounts"
      state={derive}
      onSubmit={(password) => derive.mutate({ seed: { id, password }, paths })}
    />
  );
}

export function ShowWordsForm({ phrase: { id } }: PhraseFormProps) {
  const show = useAction('showPhrase');
  if (!show.data) {
    return (
      <PasswordForm
        about="Make sure that nobody else can see your screen."
        submit="Show the words"
        state={show}
        onSubmit={(password) => show.mutate({ id, password })}
      />
    );
  }
  return (
    <>
      <PhraseWords words={show.data.words} />
      {show.data.passphrase && (
        <Facts>
          <Fact label="Passphrase, needed with them">
            <code>{show.data.passphrase}</code>
          </Fact>
        </Facts>
      )}
    </>
  );
}

export function XpubForm({ phrase: { id } }: PhraseFormProps) {
  const [path, setPath] = useState('');
  const read = useAction('phraseXpub');
  if (!read.data) {
    return (
      <PasswordForm
        submit="Show the xpub"
        state={read}
        onSubmit={(password) => read.mutate({ id, password, path: path.trim() || undefined })}
      >
        <TextField
          label="Derivation path"
          placeholder="The standard one"
          value={path}
          onChange={setPath}
        />
      </PasswordForm>
    );
  }
  return (
    <>
      <div className="row">
        <code className="grow">{read.data.xpub}</code>
        <CopyButton text={read.data.xpub} what="xpub" />
      </div>
      <Notice tone="warning">
        It shows every account below {read.data.path}. It cannot spend, but together with the
        private key of one of those accounts it gives them all.
      </Notice>
    </>
  );
}

export function PhrasePasswordForm({ phrase: { id }, onDone }: PhraseFormProps) {
  const change = useAction('changePhrasePassword');
  const onSuccess = () => onDone({ tone: 'good', text: 'The phrase has its new password.' });
  return (
    <ChangePasswordForm
      about="The key files of its accounts keep their own passwords."
      state={change}
      onSubmit={(passwords) => change.mutate({ id, ...passwords }, { onSuccess })}
    />
  );
}

export function DeletePhraseForm({ phrase: { id }, onDone }: PhraseFormProps) {
  const remove = useAction('deletePhrase');
  const text = 'Deleted the phrase. You can recover it in Settings.';
  return (
    <PasswordForm
      about="It moves, still encrypted, to your deleted keys. The key files of its accounts stay."
      submit="Delete phrase"
      state={remove}
      onSubmit={(password) =>
        remove.mutate({ id, password }, { onSuccess: () => onDone({ tone: 'plain', text }) })
      }
    />
  );
}
