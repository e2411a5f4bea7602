import { createInterface } from 'node:readline';
import { JsonRpcProvider, Transaction } from 'ethers';
import { nodeThat, watched } from '#test/support/behind-nodes';
import { randomAddress } from '#test/support/odd-tokens';
import { test } from '#test/support/world/fixture';

/** `hongbao signer`, with a UI that approves every transaction. Gives its wallet endpoint. */
async function startSigner(desk, rpc) {
  const flags = ['--rpc', rpc, '--wallet.port', '0', '--ipcdisable', '--stdio-ui'];
  const signer = watched(desk.start(['signer', ...flags], { input: undefined }));
  let endpoint;
  createInterface({ input: signer.child.stdout }).on('line', (line) => {
    const { id, method, params } = JSON.parse(line);
    endpoint ??= params[0].info?.wallet_http;
    const isApproval = method === 'ui_approveTx';
    const result = isApproval ? { ...params[0], approved: true } : { text: 'secret' };
    if (id) signer.child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id, result })}\n`);
  });
  return new JsonRpcProvider(await signer.reaches(() => endpoint));
}

test('deploy and the signer, as processes on one folder, never share a nonce', async ({
  world,
  expect,
}) => {
  // A node that loses all it is sent cannot be what keeps their nonces apart.
  const nonces = new Map();
  const lossy = await nodeThat(world, ({ method, params }) => {
    if (method !== 'eth_sendRawTransaction') return undefined;
    const { hash, nonce } = Transaction.from(params[0]);
    nonces.set(hash, nonce);
    return { result: hash };
  });
  const desk = world.desk(world.host);
  const from = desk.address;
  const wallet = await startSigner(desk, lossy.url);
  world.defer(() => wallet.destroy());
  const payee = randomAddress();
  const pay = () => wallet.send('eth_sendTransaction', [{ from, to: payee, value: '0x1' }]);

  await pay();
  const deploys = [[], ['--first-escrow']].map((flags) =>
    watched(desk.start(['deploy', '--rpc', lossy.url, '--from', from, ...flags])),
  );
  await Promise.all(deploys.map((deploy) => deploy.reaches(() => nonces.size === 3)));
  await pay();
  expect([...nonces.values()].sort()).toEqual([0, 1, 2, 3]);

  lossy.fault = undefined;
  const [second, first] = await Promise.all(deploys.map((deploy) => deploy.finishes()));
  expect(second.escrow).not.toBe(first.escrow);
  await expect.poll(() => world.node.rpc('eth_getBalance', payee, 'latest')).toBe('0x2');
});
