import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import { QueryClient, QueryClientProvider, type Query } from '@tanstack/react-query';
import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import type { ApprovalCalls } from '#shared/ipc/approval';
import type { Bridge, Topic } from '#shared/ipc/contract';
import { CopyContext } from './CopyButton';

const withBigints = (_key: string, value: unknown) =>
  typeof value === 'bigint' ? `${value}n` : value;

const FRESH_MS = 10_000;

const follows = ({ meta }: Query, topic: Topic) =>
  Array.isArray(meta?.topics) && meta.topics.includes(topic);

export function mount(bridge: Bridge<Pick<ApprovalCalls, 'copyText'>>, page: ReactNode): void {
  const client = new QueryClient({
    defaultOptions: {
      // The page has no network; whether the computer has one is the main process's business.
      queries: {
        networkMode: 'always',
        retry: false,
        queryKeyHashFn: (key) => JSON.stringify(key, withBigints),
      },
      mutations: { networkMode: 'always' },
    },
  });
  bridge.onChange((topic) => {
    const filter = { predicate: (query: Query) => follows(query, topic) };
    // A first read that is still under way may predate the change, and would not be repeated.
    void client
      .cancelQueries(filter, { revert: false, silent: true })
      .then(() => client.invalidateQueries(filter));
  });
  // Balances are polled slowly, and someone back from a faucet or an exchange expects news.
  window.addEventListener('focus', () => {
    const predicate = (query: Query) =>
      follows(query, 'balances') && Date.now() - query.state.dataUpdatedAt > FRESH_MS;
    void client.invalidateQueries({ predicate }, { cancelRefetch: false });
  });

  const root = document.getElementById('root');
  if (!root) throw new Error('The page has no root element.');
  createRoot(root).render(
    <StrictMode>
      <QueryClientProvider client={client}>
        <CopyContext value={bridge.copyText}>{page}</CopyContext>
      </QueryClientProvider>
    </StrictMode>,
  );
}
