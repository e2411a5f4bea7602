import { join } from 'node:path';
import * as z from 'zod';
import { MAX_DECIMALS } from '#shared/amount';
import { networkSchema } from '#shared/network';
import { addressSchema } from '#shared/primitives';
import { cleanSymbol } from './erc20';
import { SavedList } from './saved-list';

export const contactNameSchema = z
  .string()
  .trim()
  .min(1, 'a contact needs a name')
  .max(60, 'a name may have up to 60 characters');

const contact = z.object({ address: addressSchema, name: contactNameSchema });
const onNetwork = z.object({ networkId: networkSchema.shape.id, address: addressSchema });
const token = onNetwork.extend({
  symbol: z.string().max(100).overwrite(cleanSymbol),
  decimals: z.int().min(0).max(MAX_DECIMALS),
});

const placeOf = ({ networkId, address }: z.output<typeof onNetwork>) => `${networkId}-${address}`;

export function openPaymentLists(dataFolder: string) {
  const file = (name: string) => join(dataFolder, `${name}.json`);
  return {
    contacts: new SavedList(file('contacts'), 'contacts', contact, ({ address }) => address),
    tokens: new SavedList<z.output<typeof token>>(file('tokens'), 'tokens', token, placeOf),
    /** Only leads: each is proved genuine on its chain before it is believed. */
    escrows: new SavedList(file('escrows'), 'escrows', onNetwork, placeOf),
  };
}

export type PaymentLists = ReturnType<typeof openPaymentLists>;
