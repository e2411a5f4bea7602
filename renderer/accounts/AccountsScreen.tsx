import './accounts.css';
import { FileUp, Plus } from 'lucide-react';
import { useState } from 'react';
import type { AccountView } from '#shared/ipc/accounts';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { Screen } from '../ui/Screen';
import { AccountCard } from './AccountCard';
import { AccountList } from './AccountList';
import { NewAccountDialog } from './create/NewAccountDialog';
import { FolderNotices } from './folder/FolderNotices';
import { useImport } from './import/useImport';
import { ManageDialog } from './manage/ManageDialog';
import { OutcomeNotice } from './Outcome';
import { PhraseList } from './phrases/PhraseList';

export function AccountsScreen() {
  const { account } = useSession();
  const [isCreating, setCreating] = useState(false);
  const [managed, manage] = useState<AccountView>();
  const importing = useImport();
  return (
    <Screen
      title="Accounts"
      actions={
        <>
          <Button icon={FileUp} onClick={() => importing.open()}>
            Import
          </Button>
          <Button icon={Plus} onClick={() => setCreating(true)}>
            New account
          </Button>
        </>
      }
    >
      <OutcomeNotice />
      <FolderNotices onImport={importing.open} />
      <AccountCard key={account.url} onManage={manage} />
      <AccountList onManage={manage} />
      <PhraseList />
      {importing.dialog}
      {isCreating && <NewAccountDialog onClose={() => setCreating(false)} />}
      {managed && <ManageDialog account={managed} onClose={() => manage(undefined)} />}
    </Screen>
  );
}
