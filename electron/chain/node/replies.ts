// What a reply means. Services agree on neither codes nor words, so these only make the common
// cases quick: what is left is `unclear`, and is settled by asking again.
import * as z from 'zod';
import { hexSchema } from '#shared/primitives';
import type { RefusalKind } from './refusal';
import type { RawReply } from './transport';

const EVM_FAILED =
  /revert|out ?of ?gas|invalid (opcode|jump)|stack (under|over)flow|EVM error|VM exception/i;
const RATE_LIMITED =
  /rate.?limit|too many requests|request (rate|count|limit)|\bRPS\b|per second|throughput|throttl/i;
const OUT_OF_QUOTA = /quota|(daily|monthly) .*(limit|exceeded)|out of credits/i;
const DUPLICATE = /already.?(known|imported|exists|in (the )?(mem|tx)?pool)|\bknown transaction/i;
const NOT_VALID =
  /nonce|insufficient ?funds|enough funds|underpriced|\b(fee|tip|price)\b.*\b(low|less)|FeeTooLow|intrinsic ?gas|gas (limit|cap|required)|pool is full|transaction type|invalid (sender|chain)/i;
const LACKING =
  /not (supported|available|allowed|enabled)|does not exist|unsupported|disabled|missing trie|prun|archive|historical/i;
const LOST = /time(d )?out|upstream|gateway|unavailable|internal (server )?error/i;

const CODES: Record<number, RefusalKind> = {
  3: 'reverted',
  402: 'out-of-quota',
  429: 'busy',
  [-32_601]: 'lacking',
};
const BAD_REQUEST = [-32_600, -32_602];
const LIMIT_EXCEEDED = -32_005;

/** geth gives revert bytes as `data`, Hardhat as `data.data`, Ganache as `data.result`. */
const revertData = z.union([
  hexSchema,
  z.object({ data: hexSchema }).transform(({ data }) => data),
  z.object({ result: hexSchema }).transform(({ result }) => result),
  z
    .templateLiteral(['Reverted ', z.string()])
    .transform((text) => text.slice('Reverted '.length))
    .pipe(hexSchema),
]);
const errorSchema = z.object({
  code: z.number().catch(0),
  message: z.string().catch('no reason was given'),
  data: revertData.optional().catch(undefined),
});
type RpcError = z.output<typeof errorSchema>;

const replySchema = z.union([
  z.object({ error: z.union([errorSchema, z.string().transform(errorOf)]) }),
  z.object({ result: z.unknown().nonoptional() }),
]);

function errorOf(message: string): RpcError {
  return { code: 0, message };
}

export type Meaning =
  { result: unknown } | { kind: RefusalKind; reason: string; revertData?: string | undefined };

export function meaningOf(method: string, { json, http }: RawReply): Meaning {
  const status = http?.status ?? 200;
  const reply = replySchema.safeParse(json).data;
  if (reply && 'result' in reply) return reply;
  const error = reply?.error ?? errorOf(`HTTP ${status}, with no JSON-RPC in it`);
  const kind = kindOf(method, status, error) ?? (reply || status < 500 ? 'unclear' : 'lost');
  return { kind, reason: error.message, revertData: kind === 'reverted' ? error.data : undefined };
}

function kindOf(method: string, status: number, error: RpcError): RefusalKind | undefined {
  const { code, message, data } = error;
  // First, because a contract chooses the words of its own revert.
  if ((data !== undefined && data !== '0x') || EVM_FAILED.test(message)) return 'reverted';
  const byNumber = CODES[status] ?? CODES[code];
  if (byNumber) return byNumber;
  if (OUT_OF_QUOTA.test(message)) return 'out-of-quota';
  if (RATE_LIMITED.test(message)) return 'busy';
  // Ranges are refused under every code and in any words, those of a rate limit included.
  if (method === 'eth_getLogs') return status >= 500 ? 'lost' : 'lacking';

  if (DUPLICATE.test(message)) return 'duplicate';
  if (NOT_VALID.test(message)) return 'invalid';
  if (code === LIMIT_EXCEEDED || /limit exceeded/i.test(message)) return 'busy';
  if (LACKING.test(message)) return 'lacking';
  if (LOST.test(message)) return 'lost';
  // Some nodes call a block that they have yet to see a bad parameter.
  return BAD_REQUEST.includes(code) && !/block|header/i.test(message) ? 'invalid' : undefined;
}
