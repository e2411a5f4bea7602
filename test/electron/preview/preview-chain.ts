import { Transaction, getAddress, toQuantity } from 'ethers';
import { onTestFinished } from 'vitest';
import { previewOn } from '#electron/preview/rehearse';
import { connectNode } from '#test/support/connect';
import { BANK, PKT, deployEscrow } from '#test/contracts/escrow-fixture';
import { startBareChain } from '#test/support/bare-chain';
import { startProxy } from '#test/support/faulty-node';

export const ETHER = 10n ** 18n;
export const GAS_LIMIT = 3_000_000n;
const FEES = { maxFeePerGas: 5_000_000_000n, maxPriorityFeePerGas: 1_000_000_000n };

/** A real chain with the game's contracts, on which a transaction can be previewed, then mined. */
export async function startPreviewChain() {
  const node = await startBareChain();
  const fixture = await deployEscrow(node);
  const chain = await connectNode(node.url);
  const giveEther = (address) => node.rpc('anvil_setBalance', address, toQuantity(100n * ETHER));
  await giveEther(BANK);

  async function prepare(from, call) {
    const nonce = await chain.nonce(from, 'latest');
    const { chainId } = node;
    const transaction = Transaction.from({ chainId, nonce, gasLimit: GAS_LIMIT, ...FEES, ...call });
    return { chain, from, transaction, signal: new AbortController().signal };
  }

  /** As `eth_sendTransaction` takes it. */
  function toRpc({ from, transaction }) {
    const { to, data, value, gasLimit: gas, nonce } = transaction;
    const numbers = Object.entries({ value, gas, nonce, ...FEES });
    return { from, to, data, ...Object.fromEntries(numbers.map(([k, v]) => [k, toQuantity(v)])) };
  }

  return {
    ...{ ...fixture, node, chain, prepare, toRpc },
    preview: async (from, call) => previewOn(chain)(await prepare(from, call)),
    mine: async (from, call) =>
      node.rpc('eth_sendTransactionSync', toRpc(await prepare(from, call))),
    async setBaseFee(wei) {
      await node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(wei));
      await node.rpc('evm_mine');
    },
    /** A contract that is just this code. */
    async place(code, address = `0x${'c0de'.repeat(10)}`) {
      await node.rpc('anvil_setCode', address, code);
      return getAddress(address);
    },
    /** A signed game whose parties can all pay. */
    async fundedGame() {
      const game = fixture.newGame();
      await fixture.fund(game.parties, 1000n * PKT);
      await Promise.all(game.parties.map(giveEther));
      return game;
    },
    /** The same chain through a proxy, which has yet to see a request. */
    async proxied() {
      const proxy = await startProxy(node.url);
      const chain = await connectNode(proxy.url);
      onTestFinished(() => {
        chain.close();
        proxy.stop();
      });
      await chain.head();
      proxy.requests = [];
      return { proxy, chain };
    },
    async stop() {
      chain.close();
      await node.stop();
    },
  };
}
