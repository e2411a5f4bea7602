import {
  Archive,
  EyeOff,
  FileDown,
  GitBranch,
  KeyRound,
  Lock,
  Pencil,
  Timer,
  Trash2,
  Usb,
} from 'lucide-react';
import type { AccountView } from '#shared/ipc/accounts';
import { visible } from '#shared/text';
import { useAction } from '../../ipc/hooks';
import { nameOf, useSession } from '../../shell/session';
import { Address } from '../../ui/Address';
import { ErrorNotice } from '../../ui/Notice';
import { MenuDialog, type MenuItem } from '../MenuDialog';
import { useTell, type Outcome } from '../Outcome';
import { DeriveAccounts } from '../phrases/DeriveAccounts';
import { isOnDevice } from '../StatusBadge';
import { ExportForm } from './ExportForm';
import { DeleteKeyForm, KeyPasswordForm, TimedUnlockForm } from './KeyFileForms';
import { RenameForm } from './RenameForm';

export function ManageDialog({ account, onClose }: { account: AccountView; onClose: () => void }) {
  const { address, url, path, status, keyFile } = account;
  const { go } = useSession();
  const tell = useTell();
  const lock = useAction('lockAccount');
  const unwatch = useAction('stopWatching');
  const onDone = (outcome?: Outcome) => {
    tell(outcome ?? null);
    onClose();
  };
  const form = { account: { address, url }, onDone };
  const isWatched = status.state === 'watch-only';

  const keyFileItems: (MenuItem | false)[] = keyFile
    ? [
        !keyFile.isBackedUp && {
          icon: Archive,
          title: 'Back up',
          note: 'This key file is in no backup yet.',
          run: () => go({ screen: 'backup' }),
        },
        status.state === 'ready' && {
          icon: Lock,
          title: 'Lock',
          note: 'Wipe the key from memory.',
          run: () => lock.mutate(form.account, { onSuccess: onClose }),
        },
        // As in geth, a time never shortens an unlock that has none.
        (status.state === 'locked' || keyFile.locksAt !== undefined) && {
          icon: Timer,
          title: 'Unlock for a time',
          note: 'Sign without typing the password each time.',
          form: <TimedUnlockForm {...form} />,
        },
        {
          icon: KeyRound,
          title: 'Change password',
          note: 'Encrypt the key file anew.',
          form: <KeyPasswordForm {...form} />,
        },
        {
          icon: FileDown,
          title: 'Export',
          note: 'Save a key file for another wallet.',
          form: <ExportForm {...form} />,
        },
        {
          icon: Trash2,
          title: 'Delete',
          note: 'It can be recovered afterwards.',
          form: <DeleteKeyForm {...form} isBackedUp={keyFile.isBackedUp} />,
        },
      ]
    : [];

  const items: (MenuItem | false)[] = [
    {
      icon: Pencil,
      title: 'Rename',
      note: 'Change what you call it.',
      form: <RenameForm account={account} onDone={onClose} />,
    },
    ...keyFileItems,
    isOnDevice(account) && {
      icon: Usb,
      title: 'Go to Devices',
      note: 'Its key never leaves the device.',
      run: () => go({ screen: 'devices' }),
    },
    isWatched &&
      path !== undefined && {
        icon: GitBranch,
        title: 'Derive accounts',
        note: 'Watch more accounts of the same xpub.',
        form: <DeriveAccounts seed={{ watched: address }} />,
        wide: true,
      },
    isWatched && {
      icon: EyeOff,
      title: 'Stop watching',
      note: 'Take it off the list.',
      run: () => unwatch.mutate(address, { onSuccess: onClose }),
    },
  ];

  const subject = (
    <div className="stack close">
      <Address address={address} name={nameOf(account)} />
      {keyFile && keyFile.copies > 1 && <code className="soft">{visible(keyFile.name)}</code>}
      <ErrorNotice error={lock.error ?? unwatch.error} />
    </div>
  );
  return <MenuDialog title="Manage account" subject={subject} items={items} onClose={onClose} />;
}
