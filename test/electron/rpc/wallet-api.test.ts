import { readFileSync } from 'node:fs';
import { JsonRpcProvider, Transaction, hexlify, parseEther, toQuantity } from 'ethers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { connectNode } from '#electron/chain/chain';
import { startBareChain } from '#test/support/bare-chain';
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
