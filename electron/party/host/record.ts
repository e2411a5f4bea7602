import * as z from 'zod';
import { WISHES } from '#shared/party/view';
import { drawSchema, signedAmountSchema } from '#shared/party/wire';
import { addressSchema, amountSchema, bytes32Schema, hexSchema } from '#shared/primitives';
import { StoredFormat } from '../../storage/stored-format';

const memberSchema = z.object({
  address: addressSchema,
  pass: bytes32Schema,
  name: z.string(),
  guard: addressSchema,
  standing: z.enum(['at-door', 'in', 'left', 'turned-away']),
  wish: z.enum(WISHES),
});
export type Member = z.output<typeof memberSchema>;

const scoreSchema = z.object({
  net: signedAmountSchema,
  games: z.int(),
  /** The number of their last game. Whoever has waited longest gets the next seat. */
  lastGame: z.int(),
});

const roomSchema = z.object({
  members: z.array(memberSchema),
  bots: z.int(),
  scores: z.record(z.string(), scoreSchema),
  gamesPlayed: z.int(),
  round: z
    .object({
      session: bytes32Schema,
      seats: z.array(addressSchema),
      staked: z.array(addressSchema),
    })
    .optional(),
  lastDraw: drawSchema.optional(),
});
export type RoomRecord = z.output<typeof roomSchema>;

export const EMPTY_ROOM: RoomRecord = { members: [], bots: 0, scores: {}, gamesPlayed: 0 };

/** The welcome gifts that were approved beforehand, and have yet to be given. */
const giftsSchema = z.object({ left: z.int(), gasEach: amountSchema });
export type Gifts = z.output<typeof giftsSchema>;

const partySchema = z.object({
  /** With the secret, it makes the same link after a restart. */
  linkSeed: bytes32Schema,
  secret: hexSchema,
  /** The link's key, once it has been announced. */
  key: bytes32Schema.optional(),
  houseSeed: bytes32Schema,
  chainId: amountSchema,
  escrow: addressSchema,
  stake: amountSchema,
  greeting: z.string(),
  /** The account of the person who hosts. */
  person: addressSchema,
  gifts: giftsSchema,
  room: roomSchema,
});
export type PartyRecord = z.output<typeof partySchema>;

export const partyFormat = new StoredFormat(1, partySchema);
