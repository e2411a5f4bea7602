import { useState } from 'react';
import type { SecretsView, StoredPassword } from '#shared/ipc/signer';
import { shorten } from '#shared/text';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { Choices, Field, Form, TextField } from '../ui/Field';
import { Badge, ErrorNotice } from '../ui/Notice';
import { Submit } from '../ui/Submit';
import { Section } from './Section';
import { VaultDialog } from './VaultDialog';

const PLACES = [
  {
    value: 'keychain',
    title: 'On this computer',
    note: 'In the system’s keychain, for every request.',
  },
  {
    value: 'vault',
    title: 'In the vault',
    note: 'For other programs’ requests, while it is open.',
  },
] as const;
const VAULT_STATES = { absent: 'Not created', locked: 'Locked', open: 'Open' };

export function Passwords({
  secrets: { vault, opensByItself, passwords },
}: {
  secrets: SecretsView;
}) {
  const { accounts } = useSession();
  const lock = useAction('lockVault');
  const forget = useAction('forgetPassword');
  const [dialog, setDialog] = useState<'vault' | 'password'>();
  const close = () => setDialog(undefined);

  return (
    <Section
      title="Remembered passwords"
      about="A remembered password opens its key file for you. Each request still needs your yes, or a rule’s."
      actions={<Button onClick={() => setDialog('password')}>Remember a password</Button>}
    >
      <ErrorNotice error={lock.error ?? forget.error} />
      <Facts>
        <Fact label="Vault">
          <span className="row end">
            {opensByItself && <span className="soft">Opens by itself</span>}
            <Badge tone={vault === 'open' ? 'good' : 'plain'}>{VAULT_STATES[vault]}</Badge>
            {vault === 'open' ? (
              <Button look="quiet" onClick={() => lock.mutate(undefined)}>
                {opensByItself ? 'Lock and forget' : 'Lock'}
              </Button>
            ) : (
              <Button look="quiet" onClick={() => setDialog('vault')}>
                {vault === 'absent' ? 'Create' : 'Open'}
              </Button>
            )}
          </span>
        </Fact>
        {passwords.map((stored) => (
          <Fact
            key={stored.where + stored.address}
            label={stored.where === 'vault' ? 'In the vault' : 'On this computer'}
          >
            <span className="row end">
              <Address
                address={stored.address}
                name={accounts.find(({ address }) => address === stored.address)?.label}
              />
              <Button look="quiet" onClick={() => forget.mutate(stored)}>
                Forget
              </Button>
            </span>
          </Fact>
        ))}
      </Facts>
      {dialog === 'vault' && <VaultDialog isNew={vault === 'absent'} onClose={close} />}
      {dialog === 'password' && <RememberDialog onClose={close} />}
    </Section>
  );
}

function RememberDialog({ onClose }: { onClose: () => void }) {
  const keyFiles = useSession().accounts.filter(({ url }) => url.startsWith('keystore://'));
  const remember = useAction('rememberPassword');
  const [address, setAddress] = useState(keyFiles[0]?.address);
  const [password, setPassword] = useState('');
  const [where, setWhere] = useState<StoredPassword['where']>('keychain');
  return (
    <Dialog title="Remember a password" onClose={onClose}>
      <Form
        onSubmit={() =>
          address && remember.mutate({ address, where, password }, { onSuccess: onClose })
        }
      >
        <Field
          label="Account"
          problem={address ? undefined : 'Only a key file has a password, and you have none.'}
        >
          {(control) => (
            <select
              {...control}
              value={address}
              onChange={(event) => setAddress(event.target.value)}
            >
              {keyFiles.map((account) => (
                <option key={account.url} value={account.address}>
                  {nameOf(account)} ({shorten(account.address)})
                </option>
              ))}
            </select>
          )}
        </Field>
        <TextField label="Its password" type="password" value={password} onChange={setPassword} />
        <Choices label="Keep it" options={[...PLACES]} value={where} onChange={setWhere} />
        <Submit state={remember} disabled={!address}>
          Remember
        </Submit>
      </Form>
    </Dialog>
  );
}
