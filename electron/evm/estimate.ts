import { bigIntMin } from '@ethereumjs/util';
import { HongbaoError } from '#shared/errors';
import { FrameDecoder } from './decode/call-rows';
import { addressOf, bytesOf } from './engine/bytes';
import { ForkedChain } from './engine/forked-chain';
import type { RemoteState } from './engine/remote-state';
import { blockOf } from './engine/rules';
import type { SentTransaction } from './input/transaction';
import type { GasJob, JobOutputs } from './jobs';
import { TRANSACTION_GAS_CAP, type Limits } from './limits';

/** What `eth_estimateGas` does, for a node that will not. */
export async function estimate(
  { chainId, head, timestamp, transactions, storage }: GasJob,
  limits: Limits,
  remote: RemoteState,
): Promise<JobOutputs['gas']> {
  const chain = new ForkedChain({ chainId, header: head }, limits, remote);
  chain.load(transactions);
  // With no fee to pay, the gas that is tried does not depend on the sender's balance.
  const next = { ...head, number: head.number + 1n, timestamp, gasUsed: 0n, baseFeePerGas: 0n };
  chain.block = blockOf(chain.common, next);
  if (storage) {
    const { address, slot, value } = storage;
    await chain.state.putStorage(addressOf(address), bytesOf(slot), bytesOf(value));
  }
  const isCapped = chain.common.isActivatedEIP(7825) && !chain.common.isActivatedEIP(8037);
  const most = bigIntMin(head.gasLimit, isCapped ? TRANSACTION_GAS_CAP : limits.gas, limits.gas);

  const estimates = [];
  for (const transaction of transactions) estimates.push(await measure(chain, transaction, most));
  return estimates;

  async function measure(chain: ForkedChain, fields: SentTransaction, most: bigint) {
    const { nonce } = chain.state.account(fields.from);
    const runWith = (gas: bigint) =>
      remote.explore(() => chain.record(chain.transaction({ ...fields, chainId, nonce, gas })));

    const { result, frames } = await runWith(most);
    if (frames[0].error !== undefined) {
      const reason = new FrameDecoder(true).reason(frames[0]);
      throw new HongbaoError('transaction-failed', `The call would fail: ${reason}.`);
    }
    // Refunds come only at the end, and each inner call holds a little gas back.
    const used = result.totalGasSpent;
    let needed = used;
    while (needed < most && (await runWith(needed)).frames[0].error !== undefined)
      needed += needed / 8n;
    return { used, needed: bigIntMin(needed, most) };
  }
}
