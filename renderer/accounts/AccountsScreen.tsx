import './accounts.css';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Screen } from '../ui/Screen';
import { VirtualList } from '../ui/VirtualList';
import { AccountCard } from './AccountCard';
import { AccountRow } from './AccountRow';
import { CreateAccountForm } from './CreateAccountForm';

export function AccountsScreen() {
  const { account, accounts } = useSession();
  const [isCreating, setCreating] = useState(false);
  const close = () => setCreating(false);
  return (
    <Screen
      title="Accounts"
      actions={
        <Button icon={Plus} onClick={() => setCreating(true)}>
          New account
        </Button>
      }
    >
      <AccountCard key={account.url} />
      {accounts.length > 1 && (
        <section className="stack tight" aria-labelledby="all-accounts">
          <h2 id="all-accounts">
            All accounts <span className="soft">{accounts.length.toLocaleString('en-US')}</span>
          </h2>
          <div className="card flush">
            <VirtualList
              label="Accounts"
              items={accounts}
              keyOf={({ url, address }) => url + address}
              rowHeight={64}
              visibleRows={6.5}
            >
              {(each) => <AccountRow account={each} />}
            </VirtualList>
          </div>
        </section>
      )}
      {isCreating && (
        <Dialog title="New account" onClose={close}>
          <CreateAccountForm onCreated={close} />
        </Dialog>
      )}
    </Screen>
  );
}
