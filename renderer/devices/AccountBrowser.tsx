import { ChevronLeft, ChevronRight, Search } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import {
  DEFAULT_PATH,
  PATH_SCHEMES,
  SCHEME_NAMES,
  parsePath,
  type PathScheme,
} from '#shared/derivation-path';
import type { AddressQuery } from '#shared/devices';
import { toFailure } from '#shared/errors';
import { counted } from '#shared/text';
import { call, useAction, useRead } from '../ipc/hooks';
import { Button, IconButton } from '../ui/Button';
import { Choices, Form, TextField } from '../ui/Field';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { AddressRows, type RowsProps } from './AddressRows';

const PAGE_SIZE = 5;
type View = PathScheme | 'custom' | 'used';

const VIEWS: { value: View; title: string }[] = [
  ...SCHEME_NAMES.map((value) => ({ value, title: PATH_SCHEMES[value].name })),
  { value: 'custom', title: 'Custom path' },
  { value: 'used', title: 'Find used' },
];

type BrowserProps = Omit<RowsProps, 'addresses'>;

/** An unlocked device's accounts. `children` are further actions on the device. */
export function AccountBrowser({ children, ...rows }: BrowserProps & { children: ReactNode }) {
  const [view, setView] = useState<View>('standard');
  const [start, setStart] = useState(0);
  const turnTo = (nextView: View, nextStart: number) => {
    void call('cancelDeviceRequests', undefined);
    setView(nextView);
    setStart(nextStart);
  };
  const isPaged = view !== 'custom' && view !== 'used';

  return (
    <div className="stack account-browser">
      <Choices
        label="Where to look"
        options={VIEWS}
        value={view}
        onChange={(to) => turnTo(to, 0)}
      />
      {view === 'custom' && <CustomPath {...rows} />}
      {view === 'used' && <Discovery {...rows} />}
      {isPaged && (
        <Page
          key={`${view}/${start}`}
          query={{ scheme: view, start, count: PAGE_SIZE }}
          {...rows}
        />
      )}
      <div className="row">
        {children}
        <span className="grow" />
        {isPaged && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Previous accounts"
              disabled={start === 0}
              onClick={() => turnTo(view, start - PAGE_SIZE)}
            />
            <span className="soft figure" role="status">
              {start + 1} to {start + PAGE_SIZE}
            </span>
            <IconButton
              icon={ChevronRight}
              label="Next accounts"
              onClick={() => turnTo(view, start + PAGE_SIZE)}
            />
          </>
        )}
      </div>
    </div>
  );
}

function Page({ query, ...rows }: BrowserProps & { query: AddressQuery }) {
  // What was read is kept only while it is shown: next time another wallet may be open.
  const scope = useId();
  const page = useRead('deviceAddresses', { device: rows.device, query }, { on: [], scope });
  return (
    <div className={'scheme' in query ? 'address-page' : undefined}>
      <Loaded query={page} busy="Reading your device…" failed="The accounts could not be read">
        {(addresses) => <AddressRows addresses={addresses} {...rows} />}
      </Loaded>
    </div>
  );
}

function CustomPath(rows: BrowserProps) {
  const [text, setText] = useState(DEFAULT_PATH);
  const [{ path, problem }, setEntry] = useState<{ path?: string; problem?: string }>({});
  const lookUp = () => {
    try {
      setEntry({ path: parsePath(text) });
    } catch (error) {
      setEntry({ problem: toFailure(error).message });
    }
  };
  return (
    <>
      <Form onSubmit={lookUp}>
        <div className="row custom-path">
          <TextField label="Derivation path" value={text} onChange={setText} problem={problem} />
          <Button type="submit">Look up</Button>
        </div>
      </Form>
      {path && <Page key={path} query={{ path }} {...rows} />}
    </>
  );
}

function Discovery(rows: BrowserProps) {
  const { mutate: discover, isPending, data: used, error } = useAction('discoverDeviceAccounts');
  return (
    <>
      <p className="soft">
        Searches all three schemes for accounts that have a balance or have sent a transaction on
        this network, and pins them. It can take a minute, and your node sees each address.
      </p>
      <div className="row">
        <Button icon={Search} busy={isPending} onClick={() => discover(rows.device)}>
          {isPending ? 'Searching…' : 'Search and pin'}
        </Button>
        {isPending && (
          <Button look="quiet" onClick={() => void call('cancelDeviceRequests', undefined)}>
            Stop
          </Button>
        )}
      </div>
      <ErrorNotice error={error} />
      {used?.length === 0 && <Notice>No account on this device has been used here.</Notice>}
      {used && used.length > 0 && (
        <>
          <Notice tone="good">Found and pinned {counted(used.length, 'used account')}.</Notice>
          <AddressRows addresses={used} {...rows} />
        </>
      )}
    </>
  );
}
