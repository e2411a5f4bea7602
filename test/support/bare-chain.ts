import { toQuantity } from 'ethers';
import { deployCall, deploymentBy } from '#electron/chain/contracts/deployment';
import { HongbaoError } from '#shared/errors';
import { launchAnvil } from './anvil';

const toRpc = ({ to, data, gasLimit }, from = undefined) => ({
  from,
  to,
  data,
  gas: gasLimit && toQuantity(gasLimit),
});

/**
 * A plain anvil with nothing deployed. It is a `ChainReader`, and sends
 * transactions as any address, for no fee. A revert rejects with its raw data in `cause.data`.
 */
export async function startBareChain() {
  const free = ['--block-base-fee-per-gas=0', '--gas-price=0', '--disable-min-priority-fee'];
  const anvil = await launchAnvil('--accounts=0', '--auto-impersonate', ...free);
  const { rpc } = anvil;

  async function send(from, call) {
    const transaction = {
      ...toRpc(call, from),
      gasPrice: '0x0',
      gas: toQuantity(call.gasLimit ?? 15_000_000),
    };
    const receipt = await rpc('eth_sendTransactionSync', transaction);
    const { transactionHash } = receipt;
    if (receipt.status !== '0x1') {
      const trace = await rpc('debug_traceTransaction', transactionHash, { tracer: 'callTracer' });
      const cause = { data: trace.output };
      throw new HongbaoError('transaction-failed', `Reverted: ${trace.output}`, { cause });
    }
    return {
      transactionHash,
      blockNumber: Number(receipt.blockNumber),
      gasUsed: Number(receipt.gasUsed),
      contractAddress: receipt.contractAddress,
    };
  }

  return {
    ...anvil,
    chainId: BigInt(await rpc('eth_chainId')),
    send,
    call: (call, block) =>
      rpc('eth_call', toRpc(call), block === undefined ? 'latest' : toQuantity(block)),
    code: (address) => rpc('eth_getCode', address, 'latest'),
    storage: (address, slot, block) =>
      rpc('eth_getStorageAt', address, slot, block === undefined ? 'latest' : toQuantity(block)),
    async logs({ fromBlock, toBlock, ...filter }) {
      const range = { fromBlock: toQuantity(fromBlock), toBlock: toQuantity(toBlock) };
      const logs = await rpc('eth_getLogs', { ...filter, ...range });
      return logs.map((log) => ({ ...log, blockNumber: Number(log.blockNumber) }));
    },
    async latestBlock() {
      const { number, timestamp } = await rpc('eth_getBlockByNumber', 'latest', false);
      return { number: Number(number), time: BigInt(timestamp) };
    },
    setNextBlockTime: (time) => rpc('evm_setNextBlockTimestamp', toQuantity(time)),
    /** Deploys the game's contracts. The sender holds all of a new PKT. */
    async deploy(sender, plan = undefined) {
      const nonce = Number(await rpc('eth_getTransactionCount', sender, 'latest'));
      await send(sender, deployCall(plan));
      return deploymentBy(sender, nonce, plan);
    },
  };
}
