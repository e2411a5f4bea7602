import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { toFailure } from '#shared/errors';
import { Button } from './Button';

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children: ReactNode;
  action?: ReactNode;
}

export function Empty({ icon: Icon, title, children, action }: EmptyProps) {
  return (
    <div className="placeholder">
      <Icon />
      <h2>{title}</h2>
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Busy({ children }: { children: ReactNode }) {
  return (
    <div className="placeholder" role="status">
      <LoaderCircle className="spinner" />
      <p>{children}</p>
    </div>
  );
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  /** "Looking for tables…" */
  busy: string;
  /** "The tables could not be loaded" */
  failed: string;
  children: (data: Data) => ReactNode;
}

/** Gives any read its busy and error states. */
export function Loaded<Data>({ query, busy, failed, children }: LoadedProps<Data>) {
  if (query.isPending) return <Busy>{busy}</Busy>;
  if (!query.isError) return children(query.data);
  const retry = (
    <Button busy={query.isFetching} onClick={() => void query.refetch()}>
      Try again
    </Button>
  );
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title={failed} action={retry}>
        {toFailure(query.error).message}
      </Empty>
    </div>
  );
}
