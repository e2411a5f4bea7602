import type { PromptSubject } from '#shared/prompt';
import { Identicon } from '../ui/Address';
import { Notice } from '../ui/Notice';

interface AccountPickerProps {
  accounts: NonNullable<PromptSubject['accounts']>;
  picked: string[];
  onChange: (picked: string[]) => void;
}

export function AccountPicker({ accounts, picked, onChange }: AccountPickerProps) {
  if (accounts.length === 0) return <Notice>You have no account that can sign.</Notice>;
  const toggle = (address: string, isOn: boolean) =>
    onChange(isOn ? [...picked, address] : picked.filter((each) => each !== address));
  return (
    <ul className="card list" aria-label="Accounts to show">
      {accounts.map(({ address, name }) => (
        <li key={address}>
          <label className="row account-choice">
            <input
              type="checkbox"
              checked={picked.includes(address)}
              onChange={(event) => toggle(address, event.target.checked)}
            />
            <Identicon address={address} size={28} />
            <span className="stack close">
              {name && <bdi className="clipped">{name}</bdi>}
              <code>{address}</code>
            </span>
          </label>
        </li>
      ))}
    </ul>
  );
}
