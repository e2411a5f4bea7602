import { useState } from 'react';
import type { AccountChoice } from '#shared/account';
import { formatDuration } from '#shared/text';
import { useAction } from '../../ipc/hooks';
import { Choices } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { KeysInUse } from '../KeysInUse';
import type { Outcome } from '../Outcome';
import { ChangePasswordForm, PasswordForm } from '../../ui/PasswordForm';

export interface KeyFormProps {
  account: AccountChoice;
  onDone: (outcome?: Outcome) => void;
}

const UNLOCK_SECONDS = [60, 300, 3600, 28_800];

export function TimedUnlockForm({ account, onDone }: KeyFormProps) {
  const [seconds, setSeconds] = useState(300);
  const unlock = useAction('unlockForTime');
  return (
    <PasswordForm
      about="You still approve every request. It locks sooner if the computer sleeps, locks or is left idle."
      submit="Unlock"
      state={unlock}
      onSubmit={(password) =>
        unlock.mutate({ account, password, seconds }, { onSuccess: () => onDone() })
      }
    >
      <Choices
        label="For"
        options={UNLOCK_SECONDS.map((value) => ({ value, title: formatDuration(value) }))}
        value={seconds}
        onChange={setSeconds}
      />
    </PasswordForm>
  );
}

export function KeyPasswordForm({ account, onDone }: KeyFormProps) {
  const change = useAction('changeKeyPassword');
  const text = 'The password is changed. Older backups still open with the old one.';
  return (
    <ChangePasswordForm
      about="This also brings an old key file up to today’s format."
      state={change}
      onSubmit={(passwords) =>
        change.mutate(
          { account, ...passwords },
          { onSuccess: () => onDone({ tone: 'good', text }) },
        )
      }
    />
  );
}

export function DeleteKeyForm({
  account,
  onDone,
  isBackedUp,
}: KeyFormProps & { isBackedUp: boolean }) {
  const remove = useAction('deleteKey');
  const text = `Deleted the key file of ${account.address}. You can recover it in Settings.`;
  return (
    <PasswordForm
      about="The file moves, still encrypted, to your deleted keys, from where you can recover it. Backups leave deleted keys out."
      submit="Delete key file"
      state={remove}
      onSubmit={(password) =>
        remove.mutate({ account, password }, { onSuccess: () => onDone({ tone: 'plain', text }) })
      }
    >
      <KeysInUse only={account.address} />
      {!isBackedUp && <Notice tone="warning">This key file is in no backup.</Notice>}
    </PasswordForm>
  );
}
