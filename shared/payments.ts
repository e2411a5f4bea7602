import * as z from 'zod';
import { MAX_DECIMALS, type Currency } from './amount';
import { addressSchema, amountSchema, type Address, type Hex } from './primitives';

/** What a transaction is for. It holds no calldata, so it is safe to show. */
export const purposeSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('payment'),
    to: addressSchema,
    amount: amountSchema,
    currency: z.object({ symbol: z.string(), decimals: z.int().min(0).max(MAX_DECIMALS) }),
    token: addressSchema.optional(),
    /** All the account's ETH, so that a higher fee has to come out of the amount. */
    isEverything: z.boolean(),
  }),
  z.object({
    kind: z.enum(['start', 'reveal', 'settle', 'expire', 'deploy', 'allow', 'revoke', 'call']),
    to: addressSchema.optional(),
  }),
]);
export type Purpose = z.output<typeof purposeSchema>;

export const STATUSES = ['pending', 'confirmed', 'failed', 'replaced'] as const;
export type Status = (typeof STATUSES)[number];

export interface ActivityItem {
  id: string;
  createdAt: number;
  nonce: number;
  purpose: Purpose;
  status: Status;
  /** Of the version that was mined, or else the newest. */
  hash: Hex;
  /** What the user has done to it since sending it. */
  change?: 'sped-up' | 'cancelled' | undefined;
  /** Absent until its nonce is used in a block. Until then it can be sped up or cancelled. */
  confirmations?: number | undefined;
  fee?: bigint | undefined;
  problem?: string | undefined;
}

export interface ActivityPage {
  total: number;
  items: ActivityItem[];
  /** Why each damaged record on this page could not be read. */
  unreadable: string[];
}

export interface ListedToken {
  address: Address;
  /** Its symbol carries part of the address wherever the symbol alone could mislead. */
  currency: Currency;
  /** The user added it. The others are the PKT of places where they play. */
  isAdded: boolean;
}

/** An amount, or why it could not be read. */
export interface Holding {
  token?: ListedToken | undefined;
  currency: Currency;
  amount?: bigint;
  problem?: string;
}

export interface Contact {
  address: Address;
  name: string;
}

export interface Recipient {
  address: Address;
  name?: string | undefined;
  warnings: string[];
}

export interface Quote {
  amount: bigint;
  likelyFee: bigint;
  highestFee: bigint;
}

export interface Allowance {
  escrow: Address;
  token: Address;
  currency: Currency;
  amount: bigint;
}
