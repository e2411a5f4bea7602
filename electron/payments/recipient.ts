import { ZeroAddress } from 'ethers';
import { looksLike, readAddress } from '#shared/address-input';
import type { Contact, Recipient } from '#shared/payments';
import type { Address } from '#shared/primitives';
import { visible } from '#shared/text';

/** Everything that a payee is compared with. */
export interface Surroundings {
  from: Address;
  own: { address: Address; name?: string | undefined }[];
  contacts: Contact[];
  /** Paid before from this account. */
  recent: Address[];
  tokens: Address[];
  escrows: Address[];
}

export function assessRecipient(typed: string, around: Surroundings): Recipient {
  const { address, hasChecksum } = readAddress(typed);
  const named = [...around.own, ...around.contacts].filter((each) => each.address === address);
  const familiar = [
    ...around.own.map(({ address, name }) => {
      return { address, what: name ? `your account ${visible(name)}` : 'an account of yours' };
    }),
    ...around.contacts.map(({ address, name }) => {
      return { address, what: `your contact ${visible(name)}` };
    }),
    ...around.recent.map((address) => ({ address, what: 'one that you paid before' })),
  ];
  const twin = familiar.find((each) => looksLike(each.address, address));

  const warnings = [
    twin &&
      `This address looks like ${twin.what} (${twin.address}), but it is a different one. ` +
        'Scammers plant such look-alikes. Compare every character.',
    address === ZeroAddress && 'This is the zero address. Whatever is sent to it is lost for good.',
    around.tokens.includes(address) &&
      'This is a token’s own contract, not a person. Whatever is sent to it is almost surely lost.',
    around.escrows.includes(address) &&
      'This is a game’s escrow. Sending to it buys no seat, and what is sent is lost.',
    address === around.from && 'This is the account that you are sending from.',
    !hasChecksum &&
      named.length === 0 &&
      'This address has no checksum, so a typo in it would go unnoticed. Check it with care.',
  ].filter((warning) => typeof warning === 'string');
  return { address, name: named.find(({ name }) => name)?.name, warnings };
}
