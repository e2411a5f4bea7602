// Gas limits. Each comes from an estimate on the chain that it is for: forks reprice the same work.
import { concat, dataSlice, toQuantity } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { quantity, type Address, type Hex } from '#shared/primitives';
import { callParameter, type Chain } from '../chain/chain';
import { NodeRefusal } from '../chain/node/refusal';
import type { Call, StandIn } from '../chain/reader';
import { sentTransactionSchema } from '../evm/input/transaction';
import { TRANSACTION_GAS_CAP } from '../evm/limits';
import { estimateLocally } from '../preview/local-estimate';
import { Lanes } from '../support/queue';

/** An estimate of just this shows that no code runs, so nothing can make it dearer. */
const BARE_TRANSFER = 21_000n;
const ESTIMATE_PATIENCE_MS = 6000;
const RAISES = 4;
/** Under the limit on a creation's code. */
const MOST_PROBE_BYTES = 48_000;

export interface Gas {
  /** What it needs now. */
  estimate: bigint;
  /** With room for the state to change before it is mined. */
  limit: bigint;
}

/** A call in its JSON-RPC spelling, which may hold an access list or authorisations too. */
type CallJson = { from?: Address | undefined; data?: Hex | undefined } & object;

export const larger = (a: bigint, b: bigint) => (a > b ? a : b);
export const smaller = (a: bigint, b: bigint) => (a < b ? a : b);

/** `atLeast` is for a call that has run out of gas before. */
export function gasFor(chain: Chain, from: Address, call: Call, atLeast = 0n): Promise<Gas> {
  const { standIn } = call;
  return gasForJson(chain, callParameter(standIn ?? call, from), { standIn, atLeast });
}

export async function gasForJson(
  chain: Chain,
  call: CallJson,
  { standIn, atLeast = 0n }: { standIn?: StandIn | undefined; atLeast?: bigint } = {},
): Promise<Gas> {
  const [head, estimate] = await Promise.all([chain.head(), estimateOf(chain, call, standIn)]);
  if (estimate > head.gasLimit) {
    const message = `It needs ${estimate} gas, and a block of ${chain.network.name} holds ${head.gasLimit}.`;
    throw new HongbaoError('transaction-failed', message);
  }
  // No header tells whether a chain has Osaka's cap, so whatever fits under it is held there.
  const cap = smaller(
    head.gasLimit,
    estimate > TRANSACTION_GAS_CAP ? head.gasLimit : TRANSACTION_GAS_CAP,
  );
  const margin = estimate === BARE_TRANSFER ? 0n : smaller(estimate / 2n, cap / 10n);
  return { estimate, limit: smaller(larger(estimate + margin, atLeast), cap) };
}

async function estimateOf(chain: Chain, call: CallJson, standIn?: StandIn): Promise<bigint> {
  const asked = await askNode(chain, call, standIn);
  if (asked.gas !== undefined && asked.gas <= TRANSACTION_GAS_CAP) return asked.gas;
  try {
    const own = await estimateHere(chain, call, standIn, asked.isSilent);
    return await raisedUntilEnough(chain, call, standIn, own, asked.gas);
  } catch (error) {
    // Over Osaka's cap, it may be a node's mistake, or a chain that has no cap.
    if (asked.gas === undefined) throw error;
    return asked.gas;
  }
}

function withState(call: object, standIn?: StandIn): unknown[] {
  if (!standIn) return [call];
  const { to, storage } = standIn;
  return [call, 'latest', { [to]: { stateDiff: { [storage.slot]: storage.value } } }];
}

/** Rejects if the call itself is at fault, and gives no gas if the node is. */
async function askNode(chain: Chain, call: CallJson, standIn?: StandIn) {
  const signal = AbortSignal.timeout(ESTIMATE_PATIENCE_MS);
  try {
    const params = withState(call, standIn);
    return { gas: await chain.node.request('eth_estimateGas', params, quantity, { signal }) };
  } catch (error) {
    if (signal.aborted) return { isSilent: true };
    if (!(error instanceof NodeRefusal)) throw error;
    // A stand-in reverts on a node that passes over the state it is given.
    const isCallAtFault = error.kind === 'reverted' || /insufficient ?funds/i.test(error.reason);
    if (isCallAtFault && !standIn && !/out ?of ?gas/i.test(error.reason)) throw error;
    return {};
  }
}

/** One worker at a time for each chain, however many games stall together. */
const workers = new Lanes();

/**
 * The local EVM knows neither a rollup's cost of posting nor the prices of the newest fork. So a
 * probe with as many bytes and new slots is priced both here and by the node, and the gap is added.
 */
async function estimateHere(chain: Chain, call: CallJson, standIn?: StandIn, isSilent = false) {
  const { from, data = '0x' } = call;
  // PUSH1 1, PUSH1 slot, SSTORE for each, then STOP.
  const writes = Array.from({ length: standIn?.newSlots ?? 0 }, (_, slot) => [
    0x60,
    1,
    0x60,
    slot,
    0x55,
  ]);
  const padding = dataSlice(data, 0, Math.min((data.length - 2) / 2, MOST_PROBE_BYTES));
  const probe = { from, data: concat([Uint8Array.from([...writes.flat(), 0]), padding]) };

  const parse = (json: object) => sentTransactionSchema.parse(json);
  const storage = standIn && { address: standIn.to.toLowerCase(), ...standIn.storage };
  const [[own, ownProbe], nodeProbe] = await Promise.all([
    workers.run(chain.network.id, () =>
      estimateLocally(chain, [parse(call), parse(probe)], storage),
    ),
    isSilent ? undefined : askNode(chain, probe).catch(() => undefined),
  ]);
  if (!own || !ownProbe) throw new TypeError('Each transaction has an estimate.');
  const { gas = 0n } = nodeProbe ?? {};
  const isUsable = gas <= TRANSACTION_GAS_CAP && own.needed !== BARE_TRANSFER;
  return own.needed + (isUsable ? larger(gas - ownProbe.used, 0n) : 0n);
}

/** The node's `eth_call` has the last word on whether a limit is enough, where it gives one. */
async function raisedUntilEnough(
  chain: Chain,
  call: CallJson,
  standIn: StandIn | undefined,
  own: bigint,
  nodesOwn: bigint | undefined,
): Promise<bigint> {
  let gas = own;
  for (let raises = 0; raises <= RAISES && gas < (nodesOwn ?? gas + 1n); raises++) {
    const [limited, block = 'latest', ...state] = withState(
      { ...call, gas: toQuantity(gas) },
      standIn,
    );
    try {
      await chain.node.request('eth_call', [limited, block, ...state], z.unknown());
      return gas;
    } catch (error) {
      if (!(error instanceof NodeRefusal)) throw error;
      if (error.code !== 'transaction-failed') break;
    }
    gas += gas / 4n;
  }
  return nodesOwn ?? own;
}
