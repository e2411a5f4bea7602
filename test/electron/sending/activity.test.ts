import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ZeroHash, id, toQuantity } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FirstEscrow } from '#electron/chain/contracts/first-escrow';
import { deployContracts } from '#electron/sending/deploy';
import { Look } from '#electron/sending/follow';
import { randomAddress } from '#test/support/odd-tokens';
import { ETHER, openWallet, useNode } from '../../support/paying-wallet';

const node = useNode();
const pause = () => node.rpc('evm_setAutomine', false);
const mine = () => node.rpc('evm_mine');
const balanceOf = async (address) => BigInt(await node.rpc('eth_getBalance', address, 'latest'));
const shown = (value) =>
  JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each));
const onBroadcast = (fault) => (request, pass) =>
  request.method === 'eth_sendRawTransaction' ? fault(pass) : undefined;

const SECRET = id('a secret');
function revealFrom({ sender, chain, account }, deployment) {
  const game = {
    ...{ session: ZeroHash, provider: account.address, providerCommitment: ZeroHash },
    terms: { amount: 1n, rules: 'fair', feeBps: 0 },
    deadline: 1n,
    players: Array(5).fill(account.address),
    commitments: Array(5).fill(ZeroHash),
  };
  const escrow = new FirstEscrow(chain, deployment.escrow);
  const [call] = escrow.recording({ game }, [{ seat: 0, secret: SECRET }]);
  return sender.send(chain, call, { account, game: { deployment } });
}
const someDeployment = () => ({
  token: randomAddress(),
  escrow: randomAddress(),
  verifier: randomAddress(),
});

describe('activity', () => {
  it('is pending until the network’s confirmations, and again after a reorganisation', async () => {
    const wallet = await openWallet(node, { confirmations: 2 });
    const to = randomAddress();
    await pause();
    const snapshot = await node.rpc('evm_snapshot');
    await wallet.pay(to, ETHER);
    await wallet.shows({ status: 'pending', confirmations: undefined });
    await mine();
    await wallet.shows({ status: 'pending', confirmations: 1 });
    await mine();
    await wallet.shows({ status: 'confirmed' });
    const [{ fee }] = await wallet.items();
    expect(await balanceOf(wallet.account.address)).toBe(9n * ETHER - fee);

    await node.rpc('evm_revert', snapshot);
    await wallet.shows({ status: 'pending', confirmations: undefined, fee: undefined });
    await expect.poll(async () => (await mine(), balanceOf(to))).toBe(ETHER);
    await mine();
    await wallet.shows({ status: 'confirmed' });
  });

  it('is on disk before the node sees it, and is sent after a restart if it never arrived', async () => {
    const wallet = await openWallet(node);
    const to = randomAddress();
    let storedFirst;
    wallet.proxy.fault = onBroadcast(async () => ((storedFirst ??= await wallet.items()), 'cut'));
    await wallet.pay(to, ETHER);
    await wallet.close();
    expect(storedFirst).toMatchObject([{ status: 'pending' }]);
    expect(await balanceOf(to)).toBe(0n);

    wallet.proxy.fault = undefined;
    await (await wallet.reopen()).shows({ status: 'confirmed' });
    expect(await balanceOf(to)).toBe(ETHER);
  });

  it('keeps the nonce of a transaction that the node lost, and sends it again', async () => {
    const wallet = await openWallet(node);
    wallet.watcher.stop();
    await pause();
    await wallet.pay(randomAddress(), ETHER);
    await node.rpc('anvil_dropAllTransactions');
    await wallet.pay(randomAddress(), ETHER);
    expect(wallet.user.prompts[1].subject.warnings).toEqual([expect.stringContaining('earlier')]);
    await node.rpc('evm_setAutomine', true);
    await (
      await wallet.reopen()
    ).shows({ nonce: 1, status: 'confirmed' }, { nonce: 0, status: 'confirmed' });
  });

  it('fails when the node refuses, frees the nonce, and believes the chain over the refusal', async () => {
    const wallet = await openWallet(node);
    wallet.watcher.stop();
    const refusal = { error: { code: -32_000, message: 'txpool is full' } };
    wallet.proxy.fault = onBroadcast(() => refusal);
    await expect(wallet.pay(randomAddress(), ETHER)).rejects.toThrow('txpool is full');
    wallet.proxy.fault = onBroadcast(async (pass) => (await pass(), refusal));
    await wallet.pay(randomAddress(), ETHER);
    await (
      await wallet.reopen()
    ).shows(
      { nonce: 0, status: 'confirmed' },
      { nonce: 0, status: 'failed', problem: 'The node refused: txpool is full' },
    );
  });

  it('does not call a payment failed that a gateway may have passed on', async () => {
    const wallet = await openWallet(node);
    await pause();
    const failing = (message) => async (request, pass) => {
      if (request.method === 'eth_getTransactionByHash') return { result: null };
      if (request.method === 'eth_sendRawTransaction')
        return (await pass(), { error: { code: -32_603, message } });
    };
    wallet.proxy.fault = failing('upstream timeout');
    await wallet.pay(randomAddress(), ETHER);
    await wallet.shows({ status: 'pending' });
    wallet.proxy.fault = failing('unknown transaction type');
    await expect(wallet.pay(randomAddress(), ETHER)).rejects.toThrow('unknown transaction type');
    wallet.proxy.fault = undefined;
    await wallet.shows({ status: 'pending', nonce: 1 }, { status: 'pending', nonce: 0 });
  });

  it('stays confirmed when the node no longer serves its receipt or its block', async () => {
    const wallet = await openWallet(node);
    const { id } = await wallet.pay(randomAddress(), ETHER);
    await wallet.shows({ status: 'confirmed' });
    const isPruned = ({ method, params }) =>
      method === 'eth_getTransactionReceipt' ||
      (method === 'eth_getBlockByNumber' && params[0] !== 'latest');
    wallet.proxy.fault = (request) => (isPruned(request) ? { result: null } : undefined);
    const {
      chain,
      outbox: { journal },
    } = wallet;
    const { sighting } = await new Look(journal, chain).follow(
      await journal.get(chain.network, id),
    );
    expect(sighting.status).toBe('confirmed');
  });

  it('fills the gap that a refused transaction left before a pending one', async () => {
    const wallet = await openWallet(node);
    const other = await wallet.reopen();
    for (const { watcher } of [wallet, other]) watcher.stop();
    let later;
    wallet.proxy.fault = onBroadcast(async () => {
      wallet.proxy.fault = undefined;
      later = await other.pay(randomAddress(), ETHER);
      return { error: { code: -32_000, message: 'txpool is full' } };
    });
    await expect(wallet.pay(randomAddress(), ETHER)).rejects.toThrow('txpool is full');
    expect(later.nonce).toBe(1);
    await wallet.replace(later, 'speed-up');
    expect(wallet.user.prompts.at(-1).subject.warnings.join()).toContain('did not go out');
    await expect.poll(() => wallet.chain.nonce(wallet.account.address, 'latest')).toBe(2);
  });

  it('fails when the transaction reverts', async () => {
    const wallet = await openWallet(node);
    const to = randomAddress();
    await pause();
    await wallet.pay(to, ETHER);
    await node.rpc('anvil_setCode', to, '0x5f5ffd');
    await mine();
    await wallet.shows({ status: 'failed', problem: expect.stringContaining('reverted') });
  });

  it('reads as replaced when the nonce is used elsewhere, but not for a late receipt', async () => {
    const wallet = await openWallet(node);
    const from = wallet.account.address;
    wallet.proxy.fault = ({ method }) =>
      method === 'eth_getTransactionReceipt' ? { result: null } : undefined;
    await wallet.pay(randomAddress(), ETHER);
    await wallet.shows({ status: 'pending', confirmations: 0 });
    wallet.proxy.fault = undefined;

    await pause();
    await wallet.pay(randomAddress(), ETHER);
    await node.rpc('anvil_impersonateAccount', from);
    const fee = toQuantity(10n ** 11n);
    await node.rpc('eth_sendTransaction', {
      from,
      to: from,
      nonce: '0x1',
      maxFeePerGas: fee,
      maxPriorityFeePerGas: fee,
    });
    await mine();
    await wallet.shows({ status: 'replaced', change: undefined }, { status: 'confirmed' });
  });

  it('speeds up one payment and cancels another', async () => {
    const wallet = await openWallet(node);
    const [paid, spared] = [randomAddress(), randomAddress()];
    await pause();
    const [first, second] = [await wallet.pay(paid, ETHER), await wallet.pay(spared, ETHER)];
    await wallet.replace(first, 'speed-up');
    await wallet.replace(second, 'cancel');
    await wallet.replace(second, 'speed-up');
    await mine();
    await wallet.shows(
      { status: 'replaced', change: 'cancelled' },
      { status: 'confirmed', change: 'sped-up' },
    );
    expect([await balanceOf(paid), await balanceOf(spared)]).toEqual([ETHER, 0n]);
    await expect(wallet.replace(first, 'cancel')).rejects.toThrow('no longer waiting');
  });

  it('shows a payment as made when it is mined in spite of its cancellation', async () => {
    const wallet = await openWallet(node);
    await pause();
    const entry = await wallet.pay(randomAddress(), ETHER);
    wallet.proxy.fault = onBroadcast(() => ({ result: ZeroHash }));
    await wallet.replace(entry, 'cancel');
    await mine();
    await wallet.shows({ status: 'confirmed', change: undefined, hash: entry.versions[0].hash });
  });

  it('finishes a deployment that was sped up', async () => {
    const wallet = await openWallet(node);
    const { sender, chain, account } = wallet;
    await pause();
    const deploying = deployContracts(sender, chain, { account });
    await wallet.shows({ purpose: { kind: 'deploy' }, status: 'pending' });
    await wallet.replace((await wallet.items())[0], 'speed-up');
    await mine();
    expect(await chain.code((await deploying).escrow)).not.toBe('0x');
  });

  it('reports a damaged record, and goes on sending', async () => {
    const wallet = await openWallet(node);
    const { id } = await wallet.pay(randomAddress(), ETHER);
    await wallet.shows({ status: 'confirmed' });
    writeFileSync(join(wallet.dataFolder, 'activity/chain-1337/live', `${id}.json`), '{"vers');
    await wallet.pay(randomAddress(), ETHER);
    const page = await wallet.outbox.journal.page(
      wallet.chain.network,
      wallet.account.address,
      0,
      9,
    );
    expect(page).toMatchObject({
      items: [{ nonce: 1 }],
      unreadable: [expect.stringContaining('damaged')],
    });
  });
});

describe('nonces', () => {
  it('are never shared by sends made together, and each is asked for once', async () => {
    const wallet = await openWallet(node);
    await pause();
    const sent = await Promise.all(
      [1n, 2n, 3n, 4n].map((amount) => wallet.pay(randomAddress(), amount)),
    );
    expect(sent.map(({ nonce }) => nonce).sort()).toEqual([0, 1, 2, 3]);
    expect(wallet.user.prompts).toHaveLength(4);
  });

  it('are never shared by two programs on one data folder, even if the node has lost one', async () => {
    const app = await openWallet(node);
    const command = await app.reopen();
    app.proxy.fault = onBroadcast(() => ({ result: ZeroHash }));
    app.user.isAway = true;
    const slow = app.pay(randomAddress(), ETHER);
    const first = await app.user.prompt(0);
    expect(await command.pay(randomAddress(), ETHER)).toMatchObject({ nonce: 0 });
    first.approve();
    const second = await app.user.prompt(1);
    expect(second.subject.warnings[0]).toContain('signed again');
    second.approve();
    expect(await slow).toMatchObject({ nonce: 1 });
  });
});

describe('a game’s reveal', () => {
  it('takes the nonce of a lost payment that the node will not take back', async () => {
    const wallet = await openWallet(node);
    await pause();
    const {
      versions: [{ hash, signed }],
    } = await wallet.pay(randomAddress(), ETHER);
    const refusal = { error: { code: -32_000, message: 'transaction underpriced' } };
    wallet.proxy.fault = ({ params }) => (params[0] === signed ? refusal : undefined);
    await node.rpc('anvil_dropTransaction', hash);
    await wallet.shows({ problem: expect.stringContaining('underpriced') });
    expect((await revealFrom(wallet, someDeployment())).nonce).toBe(0);
    await mine();
    await wallet.shows({ status: 'confirmed' }, { status: 'replaced' });
  });

  it('takes the place of an unanswered payment prompt, which comes back afterwards', async () => {
    const wallet = await openWallet(node);
    wallet.user.isAway = true;
    const paying = wallet.pay(randomAddress(), ETHER);
    const unanswered = await wallet.user.prompt(0);
    const revealing = revealFrom(wallet, someDeployment());
    const reveal = await wallet.user.prompt(1);
    expect([unanswered.signal.aborted, reveal.subject.title]).toEqual([
      true,
      'Put your secret on-chain',
    ]);
    reveal.approve();
    expect(await revealing).toMatchObject({ nonce: 0 });
    (await wallet.user.prompt(2)).approve();
    expect(await paying).toMatchObject({ nonce: 1 });
  });

  it('goes out even if it cannot be stored, which a payment does not', async () => {
    const wallet = await openWallet(node);
    mkdirSync(join(wallet.dataFolder, 'activity/chain-1337/lock'), { recursive: true });
    await expect(wallet.pay(randomAddress(), ETHER)).rejects.toMatchObject({ code: 'file-failed' });
    const { nonce, versions } = await revealFrom(wallet, someDeployment());
    expect([nonce, await wallet.chain.knows(versions[0].hash)]).toEqual([0, true]);
  });

  it('is sent once, can be sped up, shows no secret, and leaves none behind', async () => {
    const wallet = await openWallet(node);
    const deployment = someDeployment();
    const asked = [];
    wallet.proxy.fault = (request) => void asked.push(request);
    await pause();
    const entry = await revealFrom(wallet, deployment);
    expect((await revealFrom(wallet, deployment)).id).toBe(entry.id);
    await wallet.replace(entry, 'speed-up');
    const subjects = wallet.user.prompts.map(({ subject }) => subject);
    const reads = asked.filter(({ method }) => method !== 'eth_sendRawTransaction');
    expect(subjects).toHaveLength(2);
    expect(shown([subjects, reads, await wallet.items()])).not.toContain(SECRET.slice(2));
    expect(shown(subjects)).not.toContain(wallet.proxy.url);
    await mine();
    await wallet.shows({ status: 'confirmed', change: 'sped-up', purpose: { kind: 'reveal' } });

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_000 });
    onTestFinished(() => void vi.useRealTimers());
    const folder = join(wallet.dataFolder, 'activity/chain-1337');
    await expect
      .poll(() => (wallet.watcher.wake(wallet.chain, true), readdirSync(join(folder, 'live'))))
      .toEqual([]);
    const kept = readFileSync(join(folder, 'finished', `${entry.id}.json`), 'utf8');
    expect(kept).not.toContain(SECRET.slice(2));
    await wallet.shows({ status: 'confirmed' });
  });
});
