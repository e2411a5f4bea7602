import { useState } from 'react';
import type { AccountChoice } from '#shared/account';
import type { AccountView } from '#shared/ipc/accounts';
import { MAX_NAME_LENGTH } from '#shared/party/rules';
import { call, useRead } from '../ipc/hooks';
import { TextField } from '../ui/Field';
import { useNewPassword } from '../ui/NewPassword';

export interface Entrant {
  name: string;
  account: AccountChoice;
}

/**
 * Who the user is at a party. With no account yet, it also asks for a password and makes one.
 * `confirmed` gives nothing while a field needs mending.
 */
export function useEntrant(account: AccountView | null) {
  const { data: remembered } = useRead('partyName', undefined, { on: ['party'] });
  const [typed, setTyped] = useState<string>();
  const [isJudged, setJudged] = useState(false);
  const newPassword = useNewPassword();
  const text = typed ?? remembered ?? '';
  const name = text.trim();

  const fields = (
    <>
      <TextField
        label="Your name"
        hint="What your friends will see, beside your address."
        problem={isJudged && !name ? 'Give a name that your friends will know.' : undefined}
        maxLength={MAX_NAME_LENGTH}
        value={text}
        onChange={setTyped}
      />
      {!account && <div className="columns">{newPassword.fields}</div>}
    </>
  );

  const confirmed = (): (() => Promise<Entrant>) | undefined => {
    setJudged(true);
    const password = account ? '' : newPassword.confirmed();
    if (!name || password === undefined) return undefined;
    return async () => {
      const { address, url } = account ?? (await call('createAccount', { label: name, password }));
      return { name, account: { address, url } };
    };
  };
  return { fields, confirmed };
}
