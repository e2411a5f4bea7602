import { randomBytes, toQuantity } from 'ethers';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { NetworkSetup } from '#electron/chain/network-setup';
import { Deployments } from '#electron/payments/deployments';
import { openPaymentLists } from '#electron/payments/lists';
import { Payer } from '#electron/payments/payer';
import { Tokens } from '#electron/payments/tokens';
import { Sender } from '#electron/sending/sender';
import { createChainServices } from '#electron/services/chains';
import { Signer } from '#electron/signing/signer';
import { untilAborted } from '#electron/support/abort';
import { silentLog } from '#electron/support/log';
import { launchAnvil } from '#test/support/anvil';
import { startNode, startProxy } from '#test/support/faulty-node';
import { temporaryFolder } from '#test/support/folders';
import { managerOf } from '#test/support/memory-keys';

export const ETHER = 10n ** 18n;

/** One anvil for a file's tests. */
export function useNode() {
  const node = {
    /** The same chain begun again, until the test ends. */
    async another() {
      const fresh = await launchAnvil('--chain-id=1337', '--timestamp=1700000000');
      onTestFinished(fresh.stop);
      return fresh;
    },
  };
  beforeAll(async () => void Object.assign(node, await startNode()));
  afterAll(() => node.stop());
  return node;
}

/** Approves at once, unless `isAway`: then each prompt waits for its `approve()`. */
function scriptedUser() {
  const user = {
    prompts: [],
    isAway: false,
    open({ subject, payload, signal = new AbortController().signal }) {
      const prompt = { subject, transaction: payload.transaction, signal };
      const approved = new Promise((resolve) => (prompt.approve = () => resolve(true)));
      if (!user.isAway) prompt.approve();
      user.prompts.push(prompt);
      return { signal, decide: () => untilAborted(approved, signal), close() {} };
    },
    async prompt(index) {
      await expect.poll(() => user.prompts.length).toBeGreaterThan(index);
      return user.prompts[index];
    },
  };
  return user;
}

/** A fresh account with 10 ETH, behind its own proxy. `reopen` is another process on its folder. */
export async function openWallet(node, { confirmations = 1 } = {}) {
  const dataFolder = temporaryFolder();
  const proxy = await startProxy(node.url);
  onTestFinished(proxy.stop);
  const manager = managerOf(randomBytes(32));
  const [{ account }] = manager.accounts();
  await node.rpc('evm_setAutomine', true);
  await node.rpc('anvil_setBalance', account.address, toQuantity(10n * ETHER));
  onTestFinished(() => node.rpc('anvil_dropAllTransactions'));
  let network;

  async function reopen() {
    const chains = createChainServices({ dataFolder, log: silentLog });
    const { networks, assertAllowed } = chains;
    network ??= await new NetworkSetup(networks, assertAllowed).add(proxy.url, { confirmations });
    const { outbox } = chains;
    const chain = networks.chain(network);
    const user = scriptedUser();
    const signer = new Signer(manager, user);
    const sender = new Sender(outbox, signer);
    const lists = openPaymentLists(dataFolder);
    const tokens = new Tokens(lists.tokens, new Deployments(lists.escrows, async () => []));
    const ownAccounts = async () => [account];
    const payer = new Payer({ sender, tokens, contacts: lists.contacts, ownAccounts });
    const { watcher } = outbox;
    watcher.watch(chain);
    const close = chains.stop;
    onTestFinished(close);

    const items = async () => (await outbox.journal.page(network, account.address, 0, 50)).items;
    return {
      ...{ dataFolder, proxy, account, chain, outbox, user, sender, lists, tokens, payer, watcher },
      ...{ reopen, close, items },
      pay: (to, amount, token = undefined) => payer.send(chain, { account, to, amount, token }),
      replace: ({ id }, how) => sender.replace(chain, id, how, { account }),
      /** Has the watcher look until the activity, newest first, matches. */
      shows: (...expected) =>
        expect.poll(() => (watcher.wake(chain, true), items())).toMatchObject(expected),
    };
  }
  return reopen();
}
