import * as z from 'zod';
import type { Peer } from '../../game/host/peer';
import { parseJson } from '../../support/json';

/** Reads, and transactions that are signed already. anvil's own methods could mint or rewind. */
const RELAYED = new Set([
  'eth_blockNumber',
  'eth_call',
  'eth_chainId',
  'eth_estimateGas',
  'eth_gasPrice',
  'eth_getBalance',
  'eth_getBlockByNumber',
  'eth_getBlockReceipts',
  'eth_getCode',
  'eth_getLogs',
  'eth_getStorageAt',
  'eth_getTransactionByHash',
  'eth_getTransactionCount',
  'eth_getTransactionReceipt',
  'eth_maxPriorityFeePerGas',
  'eth_sendRawTransaction',
]);
const MAX_RELAYED_REPLY_BYTES = 512 * 1024;
const TIMEOUT_MS = 10_000;

const callSchema = z.object({
  method: z.string(),
  params: z.array(z.unknown()).max(3).default([]),
});
const replySchema = z.union([
  z.object({ error: z.looseObject({}) }),
  z.object({ result: z.unknown() }),
]);

const failure = (code: number, message: string) => ({ error: { code, message } });

/** Lets one guest's connection use the party's play-money chain. */
export function relayNode(peer: Peer, nodeUrl: string): void {
  peer.serve(async (message) => {
    const call = callSchema.safeParse(message).data;
    if (!call) return failure(-32_600, 'That is not a JSON-RPC call.');
    if (!RELAYED.has(call.method)) return failure(-32_601, 'That method is not available here.');
    const response = await fetch(nodeUrl, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, ...call }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const text = await response.text();
    if (text.length > MAX_RELAYED_REPLY_BYTES)
      return failure(-32_602, 'The answer would be too large.');
    return replySchema.parse(parseJson(text));
  });
}
