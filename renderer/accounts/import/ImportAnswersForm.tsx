import { useState } from 'react';
import type { StagedImport } from '#shared/ipc/keys';
import { FORMAT_NAMES, type ImportResult } from '#shared/keys/import';
import { passwordAdvice } from '#shared/keys/password';
import { visible } from '#shared/text';
import { useAction } from '../../ipc/hooks';
import { Address } from '../../ui/Address';
import { Fact, Facts } from '../../ui/Facts';
import { Checkbox, Form, TextField } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { Submit } from '../../ui/Submit';
import { NameField } from '../create/CreateAccountForm';
import { useNewPassword } from '../../ui/NewPassword';
import { Warnings, useTell, type Outcome } from '../Outcome';

const KEEP_BOTH = 'If it is here already, add a second file: I lost the password of the first';

function outcomeOf({ account, added, warnings }: ImportResult, watchOnly: boolean): Outcome {
  const { address } = account;
  if (!added) {
    const text = `${address} was here already. Nothing about its key or password has changed.`;
    return { tone: 'plain', text, warnings };
  }
  return { tone: 'good', text: `${watchOnly ? 'Watching' : 'Imported'} ${address}.`, warnings };
}

export function ImportAnswersForm({
  staged,
  onDone,
}: {
  staged: StagedImport;
  onDone: () => void;
}) {
  const { ticket, format, needs, address, fileName, watchOnly, alreadyHere } = staged;
  const [typed, setTyped] = useState({
    label: '',
    password: '',
    passphrase: '',
    userId: '',
    path: '',
  });
  const [isRekeyed, setRekeyed] = useState(false);
  const [keepBoth, setKeepBoth] = useState(false);
  const isEncrypted = needs.includes('password');
  const wantsNew = isRekeyed || needs.includes('newPassword');
  const fresh = useNewPassword(isEncrypted ? 'New password' : 'Password');
  const finish = useAction('finishImport');
  const tell = useTell();
  const field = (name: keyof typeof typed) => ({
    value: typed[name],
    onChange: (text: string) => setTyped({ ...typed, [name]: text }),
  });

  const submit = () => {
    const newPassword = wantsNew ? fresh.confirmed() : undefined;
    if (wantsNew && newPassword === undefined) return;
    const password = isEncrypted ? typed.password : undefined;
    const answers = {
      ...typed,
      password,
      newPassword,
      keepBoth,
      path: typed.path.trim() || undefined,
    };
    const advice = password === undefined || wantsNew ? undefined : passwordAdvice(password);
    finish.mutateAsync({ ticket, answers }, { onSuccess: onDone }).then(
      (result) => {
        const warnings = [...result.warnings, ...(advice && result.added ? [advice] : [])];
        tell(outcomeOf({ ...result, warnings }, watchOnly));
      },
      // The form shows it.
      () => undefined,
    );
  };

  return (
    <Form onSubmit={submit}>
      <Facts>
        <Fact label="Found">{FORMAT_NAMES[format]}</Fact>
        {fileName && <Fact label="File">{visible(fileName)}</Fact>}
        {address && (
          <Fact label="Account">
            <Address address={address} />
          </Fact>
        )}
      </Facts>
      <Warnings warnings={staged.warnings} />
      {alreadyHere && (
        <Notice>This account is here already. Importing it again harms nothing.</Notice>
      )}
      {watchOnly && !alreadyHere && (
        <Notice>There is no key in this, so the account can be watched but cannot sign.</Notice>
      )}
      {isEncrypted && <TextField label="Its password" type="password" {...field('password')} />}
      {needs.includes('userId') && <TextField label="User id" {...field('userId')} />}
      <NameField {...field('label')} />
      {isEncrypted && (
        <Checkbox label="Give it a new password" checked={isRekeyed} onChange={setRekeyed} />
      )}
      {wantsNew && fresh.fields}
      {needs.includes('passphrase') && (
        <TextField
          label="Passphrase"
          type="password"
          hint="Only if the phrase was made with one. Each passphrase gives other accounts."
          {...field('passphrase')}
        />
      )}
      {(!watchOnly || format === 'xpub') && (
        <details open={alreadyHere}>
          <summary>More options</summary>
          <div className="stack">
            {['phrase', 'xprv', 'xpub'].includes(format) && (
              <TextField
                label="Derivation path"
                placeholder="The first account"
                {...field('path')}
              />
            )}
            {!watchOnly && <Checkbox label={KEEP_BOTH} checked={keepBoth} onChange={setKeepBoth} />}
          </div>
        </details>
      )}
      <Submit state={finish}>{watchOnly ? 'Watch account' : 'Import account'}</Submit>
    </Form>
  );
}
