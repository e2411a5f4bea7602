import { scryptSync } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Transaction, hexlify, toQuantity } from 'ethers';
import { expect, it, onTestFinished } from 'vitest';
import { STANDARD_SCRYPT } from '#shared/keys/encryption';
import { runCli, startCli } from '#test/support/cli';
import { temporaryFolder } from '#test/support/folders';
import { saveFile } from '#test/support/keys';
import { BAZONK, BOB, COW, MASTER_PASSWORD, PASSWORD, WEEKLY_LIMIT } from '#test/support/signer';
import { ipcClient, payment, sha256Of } from '#test/support/signer';

const REQUESTS = 300;
const TO_BOB = `function ApproveTx(request) { return request.transaction.to == "${BOB}" ? "Approve" : "Reject" }`;

/** The best of three, which favours Clef: its other work for a request counts as nothing. */
function scryptsPerSecond() {
  const { n, r, p } = STANDARD_SCRYPT;
  const times = [1, 2, 3].map(() => {
    const began = performance.now();
    scryptSync(PASSWORD, 'salt', 32, { N: n, r, p, maxmem: 2 ** 29 });
    return performance.now() - began;
  });
  return 1000 / Math.min(...times);
}

it('signs what rules approve at least 50 times as fast as one scrypt a request allows', async () => {
  const folder = temporaryFolder();
  const master = ['--datadir', folder, '--password', saveFile(`${MASTER_PASSWORD}\n${PASSWORD}`)];
  const run = async (args) => expect(await runCli(args)).toMatchObject({ status: 0 });
  await run([
    'account',
    'import',
    saveFile(COW.privateKey),
    '--datadir',
    folder,
    '--password',
    saveFile(PASSWORD),
  ]);
  await run(['signer', 'init', '--lightkdf', ...master]);
  await run(['signer', 'setpw', COW.address, ...master]);
  const [keyFile] = readdirSync(join(folder, 'keystore'));
  expect(JSON.parse(readFileSync(join(folder, 'keystore', keyFile))).crypto.kdfparams.n).toBe(
    STANDARD_SCRYPT.n,
  );

  const message = (index) => [
    'account_signData',
    'text/plain',
    COW.address,
    hexlify(Buffer.from(`bazonk ${index}`)),
  ];
  const transaction = (index) => ['account_signTransaction', payment({ nonce: toQuantity(index) })];
  const cases = [
    ['messages, the bazonk rule', BAZONK, message],
    ['transactions, a rule on the recipient', TO_BOB, transaction],
    ['transactions, the weekly limit', WEEKLY_LIMIT, transaction],
  ];
  const ratios = [];
  for (const [name, source, requestAt] of cases) {
    const rules = saveFile(source);
    await run(['signer', 'attest', sha256Of(rules), ...master]);
    const { child, output, done } = startCli(
      ['signer', '--rules', rules, '--loglevel', '1', '--json', ...master],
      { input: '' },
    );
    onTestFinished(() => void child.kill());
    await expect.poll(() => output.stdout).toContain('extapi_ipc');
    const { call } = await ipcClient(JSON.parse(output.stdout).extapi_ipc);

    const opening = performance.now();
    await call(...requestAt(0));
    const began = performance.now();
    let last;
    for (let index = 1; index <= REQUESTS; index++) last = await call(...requestAt(index));
    const rate = (REQUESTS * 1000) / (performance.now() - began);
    if (last.raw) expect(Transaction.from(last.raw).from).toBe(COW.address);
    else expect(last).toBe(COW.signMessageSync(`bazonk ${REQUESTS}`));
    child.kill();
    await done;

    const clef = scryptsPerSecond();
    ratios.push(rate / clef);
    const first = `the first took ${(began - opening).toFixed(0)} ms`;
    console.log(
      `${name}: ${rate.toFixed(0)}/s, ${(rate / clef).toFixed(0)}x scrypt's ${clef.toFixed(2)}/s; ${first}`,
    );
  }
  expect(Math.min(...ratios.slice(0, 2))).toBeGreaterThanOrEqual(50);
});
