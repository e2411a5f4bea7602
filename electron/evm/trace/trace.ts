import { bigIntMin } from '@ethereumjs/util';
import { HongbaoError } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import { FrameDecoder } from '../decode/call-rows';
import { ForkedChain, runAsSender } from '../engine/forked-chain';
import type { RemoteState } from '../engine/remote-state';
import { blockOf } from '../engine/rules';
import { InvalidTransaction, LAST_TYPE } from '../engine/transactions';
import type { SentTransaction } from '../input/transaction';
import type { JobOutputs, TraceJob } from '../jobs';
import type { Limits } from '../limits';
import { callTracerJson, treeLines } from './formats';
import { runScriptTracer } from './script-tracer';

/** The most that Osaka lets one transaction have. */
const DEFAULT_CALL_GAS = 2n ** 24n;

const isEthereums = ({ type = 0n }: SentTransaction) => type <= LAST_TYPE;

export async function trace(
  job: TraceJob,
  limits: Limits,
  remote: RemoteState,
): Promise<JobOutputs['trace']> {
  const { mined, format } = job;
  if (!isEthereums(job.transaction)) {
    const message = `A transaction of type ${job.transaction.type ?? 0n} is this chain's own, and Hongbao cannot run it.`;
    throw new HongbaoError('unsupported', message);
  }
  const chain = new ForkedChain(job, limits, remote);
  chain.load([...(mined?.earlier ?? []), job.transaction]);
  const cautions = mined ? await replay(chain, job, mined.earlier) : [];
  const tx = chain.transaction(mined ? job.transaction : completeCall(chain, job));
  const { frames } = await remote.explore(() => chain.record(tx));

  const [root] = frames;
  if (mined && (root.gasUsed !== mined.gasUsed || !root.error !== mined.succeeded)) {
    cautions.push(
      `This trace differs from the receipt, which ${mined.succeeded ? 'succeeded' : 'failed'} ` +
        `with ${mined.gasUsed} gas. The chain's rules may not be ${chain.common.hardfork()}'s; try --fork.`,
    );
  }
  if (format === 'text') {
    return {
      lines: treeLines(new FrameDecoder(false).rows(frames, tx.gasLimit), coinOf(job)),
      cautions,
    };
  }
  const json =
    format === 'json'
      ? JSON.stringify(callTracerJson(root))
      : await runScriptTracer(await chain.open(), tx, root, format, mined?.place);
  return { lines: [json], cautions };
}

/** Brings the parent block's state to where the traced transaction found it. */
async function replay(chain: ForkedChain, { header }: TraceJob, earlier: SentTransaction[]) {
  await chain.advance((machine) => machine.beginBlock(header));
  let skipped = 0;
  for (const fields of earlier) {
    try {
      const tx = chain.transaction(fields);
      await chain.advance((machine) => runAsSender(machine, tx));
    } catch (error) {
      if (!(error instanceof InvalidTransaction)) throw error;
      skipped++;
    }
  }
  if (skipped === 0) return [];
  return [`${skipped} of the block's earlier transactions could not be run, and were left out.`];
}

/** As with `eth_call`, the nonce and gas may be left out, and a call that names no fee pays none. */
function completeCall(chain: ForkedChain, { header, transaction }: TraceJob): SentTransaction {
  if (!transaction.gasPrice && !transaction.maxFeePerGas) {
    chain.block = blockOf(chain.common, { ...header, baseFeePerGas: 0n });
  }
  const { nonce = chain.state.account(transaction.from).nonce } = transaction;
  chain.state.update(transaction.from, { nonce });
  const gas =
    transaction.gas ?? transaction.gasLimit ?? bigIntMin(header.gasLimit, DEFAULT_CALL_GAS);
  return { ...transaction, nonce, gas };
}
