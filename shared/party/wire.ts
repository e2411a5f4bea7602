// What a guest and a party's host say to each other; docs/party.md describes it.
import * as z from 'zod';
import { MAX_TRANSCRIPT_BYTES } from '../game/transcript';
import { addressSchema, amountSchema, bytes32Schema, hexSchema } from '../primitives';
import { MAX_BOTS, MAX_GUESTS } from './rules';
import { greetingSchema, nameSchema } from './schemas';
import { WISHES } from './view';

export const ROOM_VERSION = 1;
/** The services behind a party's one door. */
export type PartyService = 'room' | 'tables' | 'node';

export const signedAmountSchema = z.codec(z.string().regex(/^-?\d{1,78}$/), z.bigint(), {
  decode: (text) => BigInt(text),
  encode: (amount) => amount.toString(),
});

export const attendanceSchema = z.object({
  address: addressSchema,
  /** Random, and known to this guest alone. Whoever first comes with an address binds it to theirs. */
  pass: bytes32Schema,
  name: nameSchema,
  /** Where the gift of gas goes. */
  guard: addressSchema,
  /** Absent if it has not changed. */
  wish: z.enum(WISHES).optional(),
});
export type Attendance = z.output<typeof attendanceSchema>;

export const roomRequestSchema = z.discriminatedUnion('method', [
  z.object({ method: z.literal('about') }),
  attendanceSchema.extend({ method: z.literal('attend') }),
  z.object({ method: z.literal('leave') }),
]);
export type RoomRequest = z.output<typeof roomRequestSchema>;

/** What is played, and where. It never changes, and proves nothing: the wallet checks each part. */
export const aboutSchema = z.object({
  chainId: amountSchema,
  escrow: addressSchema,
  provider: addressSchema,
  stake: amountSchema,
  greeting: greetingSchema,
});
export type About = z.output<typeof aboutSchema>;

const personSchema = z.object({
  address: addressSchema,
  name: nameSchema,
  role: z.enum(['host', 'guest', 'bot']),
  isHere: z.boolean(),
  wish: z.enum(WISHES),
  hasStaked: z.boolean(),
  net: signedAmountSchema,
  games: z.int().nonnegative(),
});
export type RoomPerson = z.output<typeof personSchema>;

export const drawSchema = z.object({
  number: z.int().positive(),
  transcript: hexSchema.max(2 + 2 * MAX_TRANSCRIPT_BYTES),
});

export const roomSchema = z.object({
  version: z.literal(ROOM_VERSION),
  about: aboutSchema,
  standing: z.enum(['at-door', 'in', 'turned-away', 'ended']),
  /** In the order in which they get seats. Empty for someone who is not in. */
  people: z.array(personSchema).max(MAX_GUESTS + MAX_BOTS + 1),
  seats: z.array(addressSchema).max(5),
  bots: z.int().min(0).max(MAX_BOTS),
  round: z.object({ session: bytes32Schema, isFull: z.boolean() }).optional(),
  lastDraw: drawSchema.optional(),
  needsGas: z.boolean(),
});
export type RoomState = z.output<typeof roomSchema>;

export const roomNoticeSchema = z.object({ event: z.literal('room'), room: roomSchema });
