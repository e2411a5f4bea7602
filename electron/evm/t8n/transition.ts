import { bytesToHex } from '@ethereumjs/util';
import { Bloom, encodeReceipt } from '@ethereumjs/vm';
import { concat, encodeRlp, keccak256, sha256, toBeArray, toQuantity } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { bytesOf } from '../engine/bytes';
import { Machine } from '../engine/machine';
import { blockOf, rulesOf } from '../engine/rules';
import { InvalidTransaction } from '../engine/transactions';
import type { Env } from '../input/transition';
import type { JobOutputs, TransitionJob } from '../jobs';
import type { Limits } from '../limits';
import { encodeBody, readBatch } from './batch';
import { headerOf } from './block-env';
import { BlockSpace } from './block-space';
import { collectRequests, payOut } from './end-of-block';
import { ListedState } from './listed-state';
import { listRoot, receiptsOf, type Included } from './receipts';

const quantityIf = (value?: bigint) => (value === undefined ? undefined : toQuantity(value));

/** Applies a batch to a state, as geth's `evm t8n` does. */
export async function transition(job: TransitionJob, limits: Limits): Promise<JobOutputs['t8n']> {
  const { env } = job;
  const common = rulesOf(job.chainId, job.fork);
  const header = headerOf(common, env);
  const block = blockOf(common, header);
  const state = new ListedState({ common });
  await state.fill(job.alloc);
  const blockHash = (number: bigint) => blockHashIn(env, number);
  const machine = await Machine.open({ common, block, state, blockHash, maxGas: limits.gas });

  await machine.beginBlock(header);
  const space = new BlockSpace(block.header, header.excessBlobGas !== undefined);
  const included: Included[] = [];
  const rejected: { index: number; error: string }[] = [];
  for (const [index, read] of readBatch(common, job.batch).entries()) {
    try {
      const tx = read();
      space.assertRoom(tx);
      const result = await machine.run(tx, space.paidGas);
      space.take(result);
      included.push({ tx, result });
    } catch (error) {
      if (!(error instanceof InvalidTransaction)) throw error;
      rejected.push({ index, error: error.reason });
    }
  }

  const logs = included.flatMap(({ result }) => result.receipt.logs);
  await payOut(machine, env, job.reward);
  const requests = common.isActivatedEIP(7685) ? await collectRequests(machine, logs) : null;
  const bloom = new Bloom();
  for (const { result } of included) bloom.or(result.bloom);

  const result = {
    stateRoot: bytesToHex(await state.getStateRoot()),
    txRoot: await listRoot(included.map(({ tx }) => tx.serialize())),
    receiptsRoot: await listRoot(
      included.map(({ tx, result }) => encodeReceipt(result.receipt, tx.type)),
    ),
    logsHash: keccak256(encodeRlp(logs)),
    logsBloom: bytesToHex(bloom.bitvector),
    receipts: receiptsOf(included, header),
    rejected: rejected.length > 0 ? rejected : undefined,
    currentDifficulty: quantityIf(header.difficulty) ?? null,
    gasUsed: toQuantity(space.gasUsed),
    currentBaseFee: quantityIf(header.baseFeePerGas),
    withdrawalsRoot: env.withdrawals && (await listRoot(env.withdrawals.map(encodeWithdrawal))),
    currentExcessBlobGas: quantityIf(header.excessBlobGas),
    blobGasUsed: header.excessBlobGas === undefined ? undefined : toQuantity(space.blobGas),
    requestsHash: requests ? sha256(concat(requests.map((request) => sha256(request)))) : undefined,
    requests,
  };
  return { alloc: await state.dump(), result, body: encodeBody(included.map(({ tx }) => tx)) };
}

function blockHashIn({ blockHashes }: Env, number: bigint): Hex {
  const hash = blockHashes?.get(number);
  if (hash) return hash;
  const message = `A transaction asks for the hash of block ${number}. Add it to the env's blockHashes.`;
  throw new HongbaoError('invalid-input', message);
}

function encodeWithdrawal(withdrawal: NonNullable<Env['withdrawals']>[number]): Uint8Array {
  const { index, validatorIndex, address, amount } = withdrawal;
  return bytesOf(
    encodeRlp([toBeArray(index), toBeArray(validatorIndex), address, toBeArray(amount)]),
  );
}
