import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { JsonRpcProvider, Transaction, hexlify, parseEther, toQuantity } from 'ethers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { priceCall } from '#electron/sending/pricing';
import { startBareChain } from '#test/support/bare-chain';
import { connectNode } from '#test/support/connect';
import { startProxy } from '#test/support/faulty-node';
import { BOB, COW, MAIL, blobOf, resultOf, rpcRequest, startSigner } from '#test/support/signer';

const [SITE, OTHER_SITE] = ['https://app.example', 'https://other.example'];
let anvil, chain;

beforeAll(async () => {
  anvil = await startBareChain();
  await anvil.rpc('anvil_setBalance', COW.address, toQuantity(parseEther('100')));
  chain = await connectNode(anvil.url);
});
afterAll(() => {
  chain.close();
  return anvil.stop();
});

async function startWallet(options = {}) {
  const signer = await startSigner({ chain, origins: [SITE, OTHER_SITE], ...options });
  const from =
    (origin) =>
    async (method, ...params) => {
      const headers = { 'content-type': 'application/json', ...(origin && { origin }) };
      const body = JSON.stringify(rpcRequest(method, params));
      return resultOf(
        await (await fetch(signer.addresses.wallet, { method: 'POST', headers, body })).json(),
      );
    };
  return { ...signer, from, call: from(undefined) };
}

async function throughProxy() {
  const proxy = await startProxy(anvil.url);
  const proxied = await connectNode(proxy.url);
  onTestFinished(() => (proxied.close(), proxy.stop()));
  return { proxy, chain: proxied };
}

describe('the wallet endpoint', () => {
  it('serves an ethers JsonRpcSigner', async () => {
    const { addresses, user } = await startWallet();
    const provider = new JsonRpcProvider(addresses.wallet, undefined, { pollingInterval: 50 });
    onTestFinished(() => provider.destroy());
    const signer = await provider.getSigner();
    expect(await signer.signMessage('红包')).toBe(COW.signMessageSync('红包'));
    const domain = { ...MAIL.domain, chainId: chain.network.chainId };
    const types = { Person: MAIL.types.Person, Mail: MAIL.types.Mail };
    expect(await signer.signTypedData(domain, types, MAIL.message)).toBe(
      await COW.signTypedData(domain, types, MAIL.message),
    );
    const unsent = Transaction.from(await signer.signTransaction({ to: BOB, value: 5n }));
    expect([unsent.from, unsent.type, unsent.gasLimit]).toEqual([COW.address, 2, 21_000n]);
    expect(await chain.receipt(unsent.hash)).toBeUndefined();

    user.answer = false;
    await expect(signer.sendTransaction({ to: BOB, value: 5n })).rejects.toMatchObject({
      code: 'ACTION_REJECTED',
      info: { error: { code: 4001 } },
    });
  });

  it('gives transactions sent together a nonce each', async () => {
    const { call } = await startWallet();
    const before = await chain.balance(BOB);
    const sends = [
      {},
      { type: '0x0' },
      { maxPriorityFeePerGas: '0x7' },
      { maxFeePerGas: '0xffffffff' },
    ];
    await Promise.all(
      sends.map((fees) =>
        call('eth_sendTransaction', { from: COW.address, to: BOB, value: '0x1', ...fees }),
      ),
    );
    await expect.poll(() => chain.balance(BOB)).toBe(before + 4n);
  });

  it('proves a blob’s cells so that a node takes them, and finds its own proofs good', async () => {
    const { call } = await startWallet();
    const request = { from: COW.address, to: BOB, blobVersion: 1, blobs: [blobOf(7)] };
    const [{ commitment, proof }] = Transaction.from(
      await call('eth_signTransaction', request),
    ).blobs;
    const proofs = proof.match(/[0-9a-f]{96}/g).map((digits) => `0x${digits}`);
    const hash = await call('eth_sendTransaction', {
      ...request,
      commitments: [commitment],
      proofs,
    });
    await expect.poll(() => chain.receipt(hash)).toMatchObject({ status: 1 });
  });

  it('lets go of queued sends whose callers have hung up', async () => {
    const { addresses, user, logged, call } = await startWallet();
    user.answer = 'never';
    const request = { from: COW.address, to: BOB };
    call('eth_sendTransaction', request).catch(() => {});
    await expect.poll(() => user.waiting.size).toBe(1);
    const body = JSON.stringify(rpcRequest('eth_sendTransaction', [request]));
    const { port } = new URL(addresses.wallet);
    const head = `POST / HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: ${body.length}`;
    connect(port, '127.0.0.1')
      .on('error', () => {})
      .end(`${head}\r\n\r\n${body}`);
    await expect
      .poll(logged)
      .toContainEqual(expect.objectContaining({ outcome: 'withdrawn', decidedBy: 'hang-up' }));
    expect(user.waiting.size).toBe(1);
  });

  it('gives a revert as error 3', async () => {
    const { call } = await startWallet();
    await expect(call('eth_call', { data: '0x5f5ffd' }, 'latest')).rejects.toMatchObject({
      code: 3,
    });
  });

  it('keeps each site’s permission apart, until it is revoked', async () => {
    const { from, user, permissions } = await startWallet();
    const sign = (origin) => from(origin)('personal_sign', '0x00', COW.address);
    await expect(sign(SITE)).rejects.toMatchObject({ code: 4100 });
    expect(await from(SITE)('eth_requestAccounts')).toEqual([COW.address.toLowerCase()]);
    expect(await from(SITE)('eth_accounts')).toEqual([COW.address.toLowerCase()]);
    expect(user.asked).toHaveLength(1);
    expect(await from(SITE)('personal_ecRecover', '0x00', await sign(SITE))).toBe(
      COW.address.toLowerCase(),
    );

    await expect(sign(OTHER_SITE)).rejects.toMatchObject({ code: 4100 });
    user.answer = false;
    await expect(from(OTHER_SITE)('eth_accounts')).rejects.toMatchObject({ code: 4001 });
    permissions.revoke(SITE);
    await expect(sign(SITE)).rejects.toMatchObject({ code: 4100 });
  });

  it('drops the sends that a site had queued when its permission is revoked', async () => {
    const { from, user, permissions } = await startWallet();
    await from(SITE)('eth_requestAccounts');
    let reject;
    user.answer = () =>
      reject ? false : new Promise((resolve) => (reject = () => resolve(false)));
    const send = () =>
      from(SITE)('eth_sendTransaction', { from: COW.address, to: BOB, value: '0x1' }).catch(
        ({ code }) => code,
      );
    const first = send();
    await expect.poll(() => reject).toBeDefined();
    const checks = vi.spyOn(permissions, 'of');
    const second = send();
    await expect.poll(() => checks.mock.calls.length).toBeGreaterThan(0);

    permissions.revoke(SITE);
    reject();
    expect([await first, await second]).toEqual([4001, 4100]);
  });

  it('puts a warning to a person, whatever the rules say', async () => {
    const rules =
      'function ApproveListing() { return "Approve" } var ApproveSignData = ApproveListing';
    const { from, user } = await startWallet({ rules });
    await from(SITE)('eth_requestAccounts');
    const signIn = (site) => {
      const message = `${site} wants you to sign in with your Ethereum account:\n${COW.address}\n`;
      return from(SITE)('personal_sign', hexlify(Buffer.from(message)), COW.address);
    };
    await signIn('app.example');
    expect(user.asked).toEqual([]);
    await signIn('bank.example');
    expect(user.asked[0].warnings).toEqual([
      `This signs you in to bank.example, but it came from ${SITE}`,
    ]);
  });

  it('passes on reads and nothing else, and takes no password', async () => {
    const { call, audit } = await startWallet();
    expect(await call('eth_feeHistory', '0x1', 'latest', [12.5])).toHaveProperty('oldestBlock');
    expect(await call('eth_getTransactionReceipt', `0x${'00'.repeat(32)}`)).toBeNull();
    const others = [
      'anvil_setBalance',
      'debug_traceCall',
      'admin_peers',
      'evm_mine',
      'eth_sign',
      'eth_sendRawTransaction',
      'personal_unlockAccount',
      'account_list',
    ];
    for (const method of others)
      await expect(call(method, COW.address, 'hunter2')).rejects.toMatchObject({ code: 4200 });
    await expect(call('personal_sign', '0x00', COW.address, 'hunter2')).rejects.toThrow(
      'no password is accepted',
    );
    expect(readFileSync(audit.path, 'utf8')).not.toContain('hunter2');
  });
});

describe('the wallet endpoint’s sends', () => {
  async function startWithOutbox(options = {}) {
    const { chain, proxy } = await throughProxy();
    const wallet = await startWallet({ chain, ...options });
    const { sender } = wallet.desk;
    const { outbox } = sender;
    const send = (fields) =>
      wallet.call('eth_sendTransaction', { from: COW.address, to: BOB, value: '0x5', ...fields });
    const own = (kind) => {
      const call = { to: BOB, value: 1n };
      const draft = async () => ({
        call,
        purpose: { kind },
        ...(await priceCall(chain, COW.address, call)),
      });
      const request = { account: { address: COW.address } };
      return sender.sendDraft(chain, draft, request, kind === 'reveal');
    };
    const activity = async () =>
      (await outbox.journal.page(chain.network, COW.address, 0, 9)).items;
    const waiting = () => outbox.waiting(chain, COW.address);
    return { ...wallet, waiting, proxy, send, own, activity };
  }

  async function pauseMining() {
    await anvil.rpc('evm_setAutomine', false);
    onTestFinished(async () => (await anvil.rpc('evm_mine'), anvil.rpc('evm_setAutomine', true)));
  }

  it('lets a rule replace a program’s transaction but not the user’s, and waits only for the last', async () => {
    const rules = 'function ApproveTx() { return "Approve" }';
    const { user, send, own, waiting } = await startWithOutbox({ rules });
    await pauseMining();
    const nonce = toQuantity((await own('call')).nonce);
    await send({ nonce, gasPrice: '0xffffffffff' });
    expect(user.asked).toHaveLength(2);
    const hash = await send({ nonce, gasPrice: '0x1ffffffffff' });
    expect(user.asked).toHaveLength(2);
    expect(await waiting()).toMatchObject([{ hash }]);
  });

  it('gives the hash of a send whose answer was lost, and keeps it in Activity', async () => {
    const { proxy, send, activity } = await startWithOutbox();
    proxy.fault = async ({ method }, pass) =>
      method === 'eth_sendRawTransaction' ? (await pass(), 'cut') : undefined;
    const hash = await send();
    expect(await activity()).toMatchObject([
      { hash, purpose: { kind: 'payment', to: BOB, amount: 5n } },
    ]);
    await expect.poll(() => chain.receipt(hash)).toMatchObject({ status: 1 });
  });

  it('gives way to a reveal, asks again with the next nonce, and never takes the reveal’s', async () => {
    const { user, send, own, activity } = await startWithOutbox();
    await pauseMining();
    user.answer = 'never';
    const sending = send({ gasPrice: '0xffffffff' });
    await expect.poll(() => user.waiting.size).toBe(1);
    user.answer = true;
    const { nonce } = await own('reveal');
    const hash = await sending;
    expect((await activity()).find((item) => item.hash === hash).nonce).toBe(nonce + 1);

    await expect(send({ nonce: toQuantity(nonce) })).rejects.toThrow("held by a game's reveal");
    await send({ nonce: toQuantity(nonce + 1), gasPrice: '0xffffffffff' });
    expect(user.asked.at(-1).warnings.join()).toContain('Only one of the two can be mined');
  });
});
