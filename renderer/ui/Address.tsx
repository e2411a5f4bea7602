import { blo } from 'blo';
import { shorten } from '#shared/text';
import { CopyButton } from './CopyButton';

export function Identicon({ address, size = 20 }: { address: string; size?: number }) {
  return (
    <img
      className="identicon"
      src={blo(`0x${address.slice(2)}`)}
      width={size}
      height={size}
      alt=""
    />
  );
}

/** The address as text, with its copy button. Put an identicon beside it. */
export function AddressText({ address, full = false }: { address: string; full?: boolean }) {
  return (
    <span className="row address-text">
      <code title={address}>{full ? address : shorten(address)}</code>
      <CopyButton text={address} what="address" />
    </span>
  );
}

export function Address({
  address,
  name,
  full,
}: {
  address: string;
  name?: string | undefined;
  full?: boolean;
}) {
  return (
    <span className="row address">
      <Identicon address={address} />
      {name && <bdi className="clipped">{name}</bdi>}
      <AddressText address={address} full={full} />
    </span>
  );
}
