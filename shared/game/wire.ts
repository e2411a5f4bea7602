// The provider's network API; docs/hosting.md describes it.
import * as z from 'zod';
import { addressSchema, amountSchema, bytes32Schema, hexSchema } from '../primitives';
import { signedPermitSchema } from './permit';
import { MAX_TRANSCRIPT_BYTES } from './transcript';

export const WIRE_VERSION = 1;
export const MAX_LOBBY_TABLES = 50;

const transcript = hexSchema.max(2 + 2 * MAX_TRANSCRIPT_BYTES);
const session = bytes32Schema;

export const requestSchema = z.discriminatedUnion('method', [
  z.object({
    method: z.literal('lobby'),
    subscribe: z.boolean().optional(),
    occupied: z.boolean().optional(),
  }),
  z.object({
    method: z.literal('reserve'),
    session,
    player: addressSchema,
    orAlike: z.boolean().optional(),
  }),
  z.object({ method: z.literal('release'), session, player: addressSchema }),
  z.object({
    method: z.literal('submit'),
    message: hexSchema.max(2048),
    permit: signedPermitSchema.optional(),
  }),
  z.object({ method: z.literal('transcript'), session, subscribe: z.boolean().optional() }),
]);
export type WireRequest = z.output<typeof requestSchema>;

export const lobbySchema = z.object({
  version: z.literal(WIRE_VERSION),
  chainId: amountSchema,
  escrow: addressSchema,
  provider: addressSchema,
  tables: z.array(z.object({ transcript, seated: z.int().min(0).max(5) })).max(MAX_LOBBY_TABLES),
});
export type WireLobby = z.output<typeof lobbySchema>;

export const transcriptResultSchema = z.object({ transcript });

export const replySchema = z.union([
  z.object({ error: z.object({ code: z.string().max(40), message: z.string().max(300) }) }),
  z.object({ result: z.unknown().nonoptional() }),
]);

export const noticeSchema = z.discriminatedUnion('event', [
  z.object({ event: z.literal('lobby') }),
  z.object({ event: z.literal('table'), session, transcript }),
]);
export type WireNotice = z.output<typeof noticeSchema>;

export type LobbyOptions = Omit<Extract<WireRequest, { method: 'lobby' }>, 'method'>;
