/**
 * What public nodes do, in their own words, as faults for `startProxy`. Join them with `behaving`.
 * They ask the node behind only for standard methods, so it may be of any make.
 */
import { Transaction, dataLength, toQuantity } from 'ethers';
import fc from 'fast-check';
import { startProxy } from './faulty-node';

export const OSAKA_GAS_CAP = 16_777_216;

/** Where each method that reads state names its block. */
const BLOCK_PARAMETER = {
  eth_call: 1,
  eth_estimateGas: 1,
  eth_getBalance: 1,
  eth_getCode: 1,
  eth_getTransactionCount: 1,
  eth_getStorageAt: 2,
  eth_getProof: 2,
};

const refusal = (code, message, status = 200) => ({ status, error: { code, message } });
const page = (status, title) => ({
  status,
  headers: { 'content-type': 'text/html' },
  body: `<html><head><title>${status} ${title}</title></head><body>${title}</body></html>`,
});
const only = (method, fault) => (request, pass, ask) =>
  request.method === method ? fault(request, pass, ask) : undefined;
const headOf = async (ask) => Number((await ask('eth_blockNumber')) ?? 0);

/** The block that a tag, a number or a hash names. */
async function heightOf(block = 'latest', head, ask) {
  const named = block.blockHash ?? block.blockNumber ?? block;
  if (named === 'latest' || named === 'pending') return head;
  if (/^0x.{1,16}$/.test(named)) return Number(named);
  const method = named.startsWith('0x') ? 'eth_getBlockByHash' : 'eth_getBlockByNumber';
  return Number((await ask(method, named, false))?.number ?? head);
}

async function rangeOf({ params: [{ blockHash, fromBlock, toBlock }] }, head, ask) {
  const from = await heightOf(blockHash ?? fromBlock, head, ask);
  return { from, to: await heightOf(blockHash ?? toBlock, head, ask) };
}

/** One fault made of many. A request meets them in this order. */
export const behaving =
  (...faults) =>
  (request, pass, ask) => {
    const from = async (index, current) => {
      if (index === faults.length) return pass(current);
      const next = (changed = current) => from(index + 1, changed);
      return (await faults[index](current, next, ask)) ?? next();
    };
    return from(0, request);
  };

/** Applies a fault, or gives a fixed reply, whenever `isDue()`. */
export const when = (isDue, fault) => (request, pass, ask) => {
  if (!isDue(request)) return undefined;
  return typeof fault === 'function' ? fault(request, pass, ask) : fault;
};

export function everyNth(n) {
  let count = 0;
  return () => ++count % n === 0;
}

export function byChance(percent, seed) {
  const dice = fc.sample(fc.noBias(fc.nat(99)), { seed, numRuns: 1009 });
  let count = 0;
  return () => dice[count++ % dice.length] < percent;
}

export function firstOfEachMethod() {
  const seen = new Set();
  return ({ method }) => !seen.has(method) && Boolean(seen.add(method));
}

export const BAD_GATEWAY = page(502, 'Bad Gateway');

export const INDEXING = refusal(-32000, 'transaction indexing is in progress');

export const QUOTA_SPENT = {
  status: 402,
  error: {
    code: 402,
    event: -33000,
    message: 'Payment Required',
    details: 'You have reached your daily credit limit.',
  },
};

export const RATE_LIMITS = {
  chainstack: refusal(-32005, "You've exceeded the RPS limit available on the current plan."),
  bnb: refusal(-32005, 'limit exceeded'),
  alchemy: refusal(-32000, 'Your app has exceeded its compute units per second capacity.'),
  infura: refusal(429, 'Too Many Requests', 429),
  /** No service says this. It catches a wallet that goes by wording alone. */
  unheardOf: refusal(-32077, 'Easy there. Come back in a moment.'),
};

/** publicnode: old logs and old state are for those who pay. Blocks and receipts stay. */
export const recentHistoryOnly =
  ({ logs = 64, state = 128 } = {}) =>
  async (request, _pass, ask) => {
    const { method, params } = request;
    if (method !== 'eth_getLogs' && !(method in BLOCK_PARAMETER)) return undefined;
    const head = await headOf(ask);
    const isOld =
      method === 'eth_getLogs'
        ? head - (await rangeOf(request, head, ask)).from > logs
        : head - (await heightOf(params[BLOCK_PARAMETER[method]], head, ask)) > state;
    if (isOld) return refusal(-32602, 'Archive requests require a personal token.', 403);
    return undefined;
  };

const logRangeCap = (blocks, refuse) =>
  only('eth_getLogs', async (request, _pass, ask) => {
    const { from, to } = await rangeOf(request, await headOf(ask), ask);
    return to - from >= blocks ? refuse(from) : undefined;
  });

/** Alchemy's free tier. */
export const tenBlocksOfLogs = () =>
  logRangeCap(10, (from) => {
    const limit = 'you can make eth_getLogs requests with up to a 10 block range';
    const hint = `this block range should work: [${toQuantity(from)}, ${toQuantity(from + 9)}]`;
    const words = `Under the Free tier plan, ${limit}. Based on your parameters, ${hint}.`;
    return refusal(-32600, words, 400);
  });

/** QuickNode's free tier. */
export const fiveBlocksOfLogs = () =>
  logRangeCap(5, () =>
    refusal(-32615, 'eth_getLogs is limited to a 5 range, upgrade from discover plan', 413),
  );

/** A gateway that refuses a wide range with a web page. */
export const gatewayLogCap = (blocks = 20) =>
  logRangeCap(blocks, () => page(413, 'Request Entity Too Large'));

/** BNB Chain's own endpoints, which refuse every log query as if it were one too many. */
export const noLogs = () => only('eth_getLogs', () => RATE_LIMITS.bnb);

export const withoutMethods = (...methods) =>
  when(
    ({ method }) => methods.includes(method),
    ({ method }) => refusal(-32601, `the method ${method} does not exist/is not available`),
  );

/** Answers as a geth that has not yet seen the newest block. */
function oneBlockBehind() {
  const isIndexing = everyNth(2);
  return async (request, pass, ask) => {
    const { method, params = [] } = request;
    const head = Math.max(0, (await headOf(ask)) - 1);
    const passWith = (index, value) =>
      pass({ ...request, params: Object.assign([...params], { [index]: value }) });
    const isLatest = (tag = 'latest') => tag === 'latest';

    if (method === 'eth_blockNumber') return { result: toQuantity(head) };
    if (method in BLOCK_PARAMETER) {
      const at = BLOCK_PARAMETER[method];
      if (isLatest(params[at])) return passWith(at, toQuantity(head));
      const isKnown = (await heightOf(params[at], head, ask)) <= head;
      return isKnown ? undefined : refusal(-32000, 'header not found');
    }
    if (/^eth_getBlock(ByNumber|ByHash|Receipts)$/.test(method)) {
      if (isLatest(params[0])) return passWith(0, toQuantity(head));
      return (await heightOf(params[0], head, ask)) <= head ? undefined : { result: null };
    }
    if (method === 'eth_getLogs') {
      const { from, to } = await rangeOf(request, head, ask);
      if (from > head) return refusal(-32000, 'invalid block range params');
      // It does not say that the end of the range is missing.
      return to > head ? passWith(0, { ...params[0], toBlock: toQuantity(head) }) : undefined;
    }
    if (!/^eth_getTransaction(Receipt|ByHash)$/.test(method)) return undefined;
    const reply = await pass();
    if (Number(reply.result?.blockNumber ?? Infinity) <= head) return reply;
    return isIndexing() ? INDEXING : { result: null };
  };
}

/** A load balancer over two nodes, of which one is a block behind. */
export const backendsApart = (isBehind = everyNth(2)) => when(isBehind, oneBlockBehind());

export const ALREADY_SENT = {
  nethermind: refusal(-32010, 'AlreadyKnown'),
  cosmos: refusal(-32000, 'tx already in mempool'),
  /** No node says this. */
  unheardOf: refusal(-32077, 'We have seen this one before.'),
};

/** Takes a transaction, but the reply is that of a second node, which had it from the first. */
export const alreadySent = (reply = ALREADY_SENT.nethermind) =>
  only('eth_sendRawTransaction', async (_request, pass) => {
    const first = await pass();
    return first.result ? reply : first;
  });

export const gasCap = (cap = OSAKA_GAS_CAP) =>
  only('eth_sendRawTransaction', ({ params }) => {
    const { gasLimit } = Transaction.from(params[0]);
    if (gasLimit <= cap) return undefined;
    return refusal(-32000, `transaction gas limit too high (cap: ${cap}, tx: ${gasLimit})`);
  });

/** An Osaka node that gives this reply in place of each good estimate. Reverts stay as they are. */
const estimating = (reply) =>
  behaving(
    gasCap(),
    only('eth_estimateGas', async (_request, pass) => {
      const real = await pass();
      return real.result ? reply : real;
    }),
  );

export const estimateOverCap = () => estimating({ result: toQuantity(21_000_000) });
/** Under the cap, but not once a margin is added. */
export const estimateNearCap = () => estimating({ result: toQuantity(16_000_000) });
/** Hardhat 2.29, whose search for an estimate trips over the cap. */
export const estimateFails = () =>
  estimating(
    refusal(
      -32000,
      `Transaction gas limit is 21000000 and exceeds transaction gas cap of ${OSAKA_GAS_CAP}`,
    ),
  );
/** Ganache 7.9. */
export const estimateHangs = () => estimating(new Promise(() => {}));

/** Hardhat, which puts a revert's bytes one level down. */
export const nestedRevertData = () => async (_request, pass) => {
  const reply = await pass();
  const data = reply.error?.data?.data ?? reply.error?.data;
  if (typeof data !== 'string') return reply;
  const message = `Error: VM Exception while processing transaction: reverted with an unrecognized custom error (return data: ${data})`;
  return { error: { code: -32603, message, data: { message, data } } };
};

/** Arbitrum: the cost of posting a transaction to Ethereum comes out of its gas limit. */
export function rollup({ gasPerByte = 400 } = {}) {
  const ENVELOPE_BYTES = 140;
  const posting = (data) => BigInt(gasPerByte * (ENVELOPE_BYTES + dataLength(data ?? '0x')));
  return behaving(
    only('eth_estimateGas', async ({ params: [call] }, pass) => {
      const reply = await pass();
      if (!reply.result) return reply;
      return { result: toQuantity(BigInt(reply.result) + posting(call.data ?? call.input)) };
    }),
    only('eth_sendRawTransaction', async ({ params }, _pass, ask) => {
      const { from, to, data, value, gasLimit } = Transaction.from(params[0]);
      const call = { from, to, data, value: toQuantity(value) };
      const runs = async (gas) => (await ask('eth_call', { ...call, gas }, 'latest')) !== undefined;
      const left = gasLimit - posting(data);
      // One that fails with any gas is mined, and fails there.
      const isShort = left < 21_000n || (!(await runs(toQuantity(left))) && (await runs()));
      return isShort ? refusal(-32000, 'intrinsic gas too low') : undefined;
    }),
  );
}

export const gzipped = () => async (_request, pass) => {
  const reply = await pass();
  return reply === 'cut' ? reply : { ...reply, gzip: true };
};

/**
 * A free public service on an ordinary day, behind which a wallet has to work. Give it a proxy, or
 * a node for it to start one before; it resolves to the proxy. It caps no gas: that is the chain's.
 */
export async function publicService(proxyOrNode, { seed = 1 } = {}) {
  const proxy = 'fault' in proxyOrNode ? proxyOrNode : await startProxy(proxyOrNode.url);
  proxy.fault = behaving(
    gzipped(),
    when(byChance(2, seed), BAD_GATEWAY),
    ...Object.values(RATE_LIMITS).map((reply, index) =>
      when(byChance(1, 100 * seed + index), reply),
    ),
    recentHistoryOnly(),
    tenBlocksOfLogs(),
    when(byChance(30, 100 * seed + 10), alreadySent()),
    backendsApart(byChance(20, 100 * seed + 11)),
  );
  return proxy;
}
