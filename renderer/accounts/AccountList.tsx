import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import { memo, useMemo, useState } from 'react';
import { ACCOUNTS_PER_PAGE, type AccountView } from '#shared/ipc/accounts';
import { call } from '../ipc/hooks';
import { ErrorNotice } from '../ui/Notice';
import { Empty } from '../ui/Placeholder';
import { VirtualList } from '../ui/VirtualList';
import { AccountRow } from './AccountRow';

const SEARCHABLE_FROM = 7;

type Manage = (account: AccountView) => void;

function usePage(search: string, page: number) {
  const query = { search, offset: page * ACCOUNTS_PER_PAGE, limit: ACCOUNTS_PER_PAGE };
  return useQuery({
    queryKey: ['findAccounts', query],
    queryFn: () => call('findAccounts', query),
    meta: { topics: ['accounts'] },
    placeholderData: keepPreviousData,
  });
}

/** Rows of one page share one query, so only the pages in view are ever asked for. */
const RowAt = memo(function RowAt(props: { search: string; index: number; onManage: Manage }) {
  const { search, index, onManage } = props;
  const { data } = usePage(search, Math.floor(index / ACCOUNTS_PER_PAGE));
  const account = data?.accounts[index % ACCOUNTS_PER_PAGE];
  return account && <AccountRow key={account.url} account={account} onManage={onManage} />;
});

export function AccountList({ onManage }: { onManage: Manage }) {
  const [search, setSearch] = useState('');
  const { data, error } = usePage(search, 0);
  const { matches = 0, total = 0 } = data ?? {};
  const slots = useMemo(
    () => Array.from({ length: matches }, (_, index) => ({ index })),
    [matches],
  );
  if (total <= 1) return <ErrorNotice error={error} />;
  return (
    <section className="stack tight" aria-labelledby="all-accounts">
      <div className="row spread">
        <h2 id="all-accounts">
          All accounts <span className="soft">{total.toLocaleString('en-US')}</span>
        </h2>
        {(total >= SEARCHABLE_FROM || search !== '') && (
          <input
            className="input account-search"
            type="search"
            aria-label="Search accounts"
            placeholder="Search by name or address"
            maxLength={200}
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        )}
      </div>
      <div className="card flush">
        {matches === 0 ? (
          <Empty icon={SearchX} title="No account matches">
            Try part of a name or of an address.
          </Empty>
        ) : (
          <VirtualList
            key={search}
            label="Accounts"
            items={slots}
            keyOf={({ index }) => String(index)}
            rowHeight={64}
            visibleRows={6.5}
          >
            {({ index }) => <RowAt search={search} index={index} onManage={onManage} />}
          </VirtualList>
        )}
      </div>
    </section>
  );
}
