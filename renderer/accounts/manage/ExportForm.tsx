import { useState } from 'react';
import { toFailure } from '#shared/errors';
import {
  CIPHERS,
  STANDARD_PBKDF2,
  STANDARD_SCRYPT,
  assertAffordable,
  isPowerOfTwo,
} from '#shared/keys/encryption';
import { encryptionWarnings, type Cipher, type Kdf } from '#shared/keys/encryption';
import { useAction } from '../../ipc/hooks';
import { Choices, TextField } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { useNewPassword } from '../../ui/NewPassword';
import { Warnings } from '../Outcome';
import { PasswordForm } from '../../ui/PasswordForm';
import type { KeyFormProps } from './KeyFileForms';

const KDFS = [
  { value: 'scrypt', title: 'scrypt' },
  { value: 'pbkdf2', title: 'PBKDF2' },
] as const;
const COSTS = {
  scrypt: [
    ['n', 'Cost (n)'],
    ['r', 'Block size (r)'],
    ['p', 'Passes (p)'],
  ],
  pbkdf2: [['c', 'Rounds (c)']],
} as const;

const { n, r, p } = STANDARD_SCRYPT;
const STANDARD_COSTS = { n: `${n}`, r: `${r}`, p: `${p}`, c: `${STANDARD_PBKDF2.c}` };

function kdfOf(name: Kdf['name'], costs: typeof STANDARD_COSTS): { kdf?: Kdf; problem?: string } {
  const numberOf = (cost: keyof typeof costs) => Number(costs[cost].replace(/[\s,_]/g, ''));
  const kdf: Kdf =
    name === 'scrypt'
      ? { name, n: numberOf('n'), r: numberOf('r'), p: numberOf('p') }
      : { name, c: numberOf('c') };
  const odd = COSTS[name].find(
    ([cost]) => !(Number.isInteger(numberOf(cost)) && numberOf(cost) > 0),
  );
  if (odd) return { problem: `${odd[1]} must be a whole number above zero.` };
  if (kdf.name === 'scrypt' && !isPowerOfTwo(kdf.n))
    return { problem: 'Cost (n) must be a power of two.' };
  try {
    assertAffordable(kdf);
    return { kdf };
  } catch (excess) {
    return { problem: toFailure(excess).message };
  }
}

export function ExportForm({ account, onDone }: KeyFormProps) {
  const [name, setName] = useState<Kdf['name']>('scrypt');
  const [costs, setCosts] = useState(STANDARD_COSTS);
  const [cipher, setCipher] = useState<Cipher>('aes-128-ctr');
  const fresh = useNewPassword('New password');
  const save = useAction('exportKey');
  const { kdf, problem } = kdfOf(name, costs);

  const submit = (password: string) => {
    const newPassword = fresh.confirmed();
    if (newPassword === undefined || !kdf) return;
    save.mutate(
      { account, password, newPassword, encryption: { kdf, cipher } },
      { onSuccess: (path) => path && onDone({ tone: 'good', text: `Exported to ${path}` }) },
    );
  };
  return (
    <PasswordForm
      about="The copy gets a password of its own. The key file here stays as it is."
      label="Current password"
      submit="Export key file"
      state={save}
      onSubmit={submit}
    >
      {fresh.fields}
      <details>
        <summary>Encryption</summary>
        <div className="stack">
          <Choices label="Key derivation" options={[...KDFS]} value={name} onChange={setName} />
          <div className="side-by-side">
            {COSTS[name].map(([cost, label]) => (
              <TextField
                key={cost}
                label={label}
                inputMode="numeric"
                value={costs[cost]}
                onChange={(text) => setCosts({ ...costs, [cost]: text })}
              />
            ))}
          </div>
          <Choices
            label="Cipher"
            options={CIPHERS.map((value) => ({ value, title: value }))}
            value={cipher}
            onChange={setCipher}
          />
        </div>
      </details>
      {problem && <Notice tone="danger">{problem}</Notice>}
      {kdf && <Warnings warnings={encryptionWarnings({ kdf, cipher })} />}
    </PasswordForm>
  );
}
