import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { id as hashText } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { entryFormat } from '#electron/sending/entry';
import { randomAddress } from '#test/support/odd-tokens';
import { ETHER, openWallet, useNode } from '#test/support/paying-wallet';

const node = useNode();

/** A wallet with one confirmed payment, and no watcher of its own. */
async function havingPaid() {
  const wallet = await openWallet(node);
  const { id } = await wallet.pay(randomAddress(), ETHER);
  await wallet.shows({ status: 'confirmed' });
  wallet.watcher.stop();
  const { network } = wallet.chain;
  return { ...wallet, network, entry: await wallet.outbox.journal.get(network, id) };
}

describe('the journal', () => {
  it('with thousands of ended entries, has each read once, and one request vouch for all', async () => {
    const COUNT = 2000;
    const { entry, dataFolder, proxy, reopen, network } = await havingPaid();
    const folder = join(dataFolder, 'activity', network.id, 'live');
    mkdirSync(folder, { recursive: true });
    for (let index = 1; index < COUNT; index++) {
      const id = entry.id.slice(0, -8) + hashText(String(index)).slice(2, 10);
      writeFileSync(join(folder, `${id}.json`), entryFormat.serialize({ ...entry, id }));
    }
    const { watcher, chain, pay } = await reopen();
    let seen = 0;
    watcher.seen.subscribe(() => seen++);
    await expect.poll(() => seen).toBe(COUNT);

    const read = vi.spyOn(entryFormat, 'read');
    onTestFinished(() => read.mockRestore());
    proxy.requests = [];
    watcher.wake(chain, true);
    await expect.poll(() => seen).toBe(2 * COUNT);
    expect(read).not.toHaveBeenCalled();
    expect(proxy.requests.length).toBeLessThan(4);

    expect(await pay(randomAddress(), ETHER)).toMatchObject({ nonce: 1 });
    expect(read.mock.calls.length).toBeLessThan(COUNT / 10);
  });

  it('forgets what another process retired', async () => {
    const { entry, network, outbox, reopen } = await havingPaid();
    const other = (await reopen()).outbox.journal;
    expect(outbox.journal.remembered(network)).toHaveLength(1);
    await other.retire(network, entry.id);
    await outbox.journal.live(network);
    expect(outbox.journal.remembered(network)).toEqual([]);
  });

  it('does not retire what another process has found to be pending again', async () => {
    const { entry, network, outbox, reopen } = await havingPaid();
    const other = await reopen();
    other.watcher.stop();
    await other.outbox.journal.update(network, entry.id, (each) => {
      return { ...each, sighting: undefined };
    });
    await outbox.journal.retire(network, entry.id);
    expect(await outbox.journal.live(network)).toMatchObject([{ versions: entry.versions }]);
  });

  it('does not call a payment refused whose own first copy used the nonce', async () => {
    const wallet = await openWallet(node);
    wallet.watcher.stop();
    let lagsFor = 2;
    wallet.proxy.fault = async ({ method }, pass) => {
      if (method === 'eth_getTransactionByHash' && lagsFor-- > 0) return { result: null };
      if (method !== 'eth_sendRawTransaction') return undefined;
      return (await pass(), { error: { code: -32_000, message: 'nonce too low' } });
    };
    await wallet.pay(randomAddress(), ETHER);
    expect(await wallet.items()).toMatchObject([{ status: 'pending' }]);
  });
});
