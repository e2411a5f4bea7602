import { Radar } from 'lucide-react';
import { useState } from 'react';
import { PATH_SCHEMES, SCHEME_NAMES, type PathScheme } from '#shared/derivation-path';
import type { SeedChoice } from '#shared/ipc/keys';
import type { Pin } from '#shared/keys/phrase';
import { counted } from '#shared/text';
import { useAction, useRead } from '../../ipc/hooks';
import { Address } from '../../ui/Address';
import { Button } from '../../ui/Button';
import { Choices, Form, TextField } from '../../ui/Field';
import { Badge, ErrorNotice, Notice } from '../../ui/Notice';
import { PROGRESS_MS, Working } from '../Working';

const AT_ONCE = 5;

type Derived = Pin & { isHere: boolean };

export function pathsOf(scheme: PathScheme, first = 0): string[] {
  return Array.from({ length: AT_ONCE }, (_, index) => PATH_SCHEMES[scheme].pathAt(first + index));
}

function DerivedRow({
  seed,
  derived,
  isHere,
}: {
  seed: SeedChoice;
  derived: Pin;
  isHere: boolean;
}) {
  const { address, path } = derived;
  const pin = useAction('pinDerived');
  return (
    <li>
      <div className="list-row derived-row">
        <code className="grow">{path}</code>
        <Address address={address} />
        {isHere || pin.isSuccess ? (
          <Badge tone="good">Pinned</Badge>
        ) : (
          <Button
            aria-label={`Pin ${path}`}
            busy={pin.isPending}
            onClick={() => pin.mutate({ seed, path })}
          >
            Pin
          </Button>
        )}
      </div>
      <ErrorNotice error={pin.error} />
    </li>
  );
}

function Discovering() {
  const { data } = useRead('discoveryProgress', undefined, { on: [], everyMs: PROGRESS_MS });
  return (
    <Working label="Looking for used accounts…" cancel="cancelDiscovery">
      <p className="soft">{counted(data ?? 0, 'account')} checked</p>
    </Working>
  );
}

/** Browses the accounts of a seed. Pinning one adds it to the wallet. */
export function DeriveAccounts({
  seed,
  first,
}: {
  seed: SeedChoice;
  first?: Derived[] | undefined;
}) {
  const [scheme, setScheme] = useState<PathScheme | 'other'>(first ? 'standard' : 'other');
  const [rows, setRows] = useState(first ?? []);
  const [path, setPath] = useState('');
  const derive = useAction('deriveAccounts');
  const discover = useAction('discoverDerived');
  const show = (paths: string[], before: Derived[]) =>
    derive.mutate({ seed, paths }, { onSuccess: (more) => setRows([...before, ...more]) });
  const choose = (chosen: typeof scheme) => {
    setScheme(chosen);
    setRows([]);
    derive.reset();
    if (chosen !== 'other') show(pathsOf(chosen), []);
  };

  const used = discover.data?.accounts.map(({ address }) => address) ?? [];
  // An xpub cannot give Ledger Live's hardened paths.
  const schemes = SCHEME_NAMES.filter((one) => !('watched' in seed && one === 'ledger-live'));
  return (
    <div className="stack">
      <Choices
        label="Paths"
        options={[
          ...schemes.map((value) => ({ value, title: PATH_SCHEMES[value].name })),
          { value: 'other' as const, title: 'Any path' },
        ]}
        value={scheme}
        onChange={choose}
      />
      {scheme === 'other' && (
        <Form onSubmit={() => show([path], [])}>
          <TextField
            label="Derivation path"
            placeholder="m/44'/60'/0'/0/7"
            value={path}
            onChange={setPath}
          />
          <Button type="submit" busy={derive.isPending}>
            Show its account
          </Button>
        </Form>
      )}
      {rows.length > 0 && (
        <ul className="list card flush" aria-label="Derived accounts">
          {rows.map((row) => (
            <DerivedRow
              key={row.path}
              seed={seed}
              derived={row}
              isHere={row.isHere || used.includes(row.address)}
            />
          ))}
        </ul>
      )}
      <ErrorNotice error={derive.error ?? discover.error} />
      {discover.data && (
        <Notice tone={used.length > 0 ? 'good' : 'plain'}>
          {used.length > 0 ? `Pinned ${counted(used.length, 'account')}` : 'Found no account'} with
          a balance or a sent transaction on {discover.data.networkName}.
        </Notice>
      )}
      {discover.isPending ? (
        <Discovering />
      ) : (
        <div className="row spread">
          <Button icon={Radar} onClick={() => discover.mutate(seed)}>
            Find used accounts
          </Button>
          {scheme !== 'other' && (
            <Button
              busy={derive.isPending}
              onClick={() => show(pathsOf(scheme, rows.length), rows)}
            >
              Show more
            </Button>
          )}
        </div>
      )}
    </div>
  );
}
