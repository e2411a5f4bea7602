import { lstatSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  AbiCoder,
  Transaction,
  Wallet,
  concat,
  decodeRlp,
  getCreateAddress,
  hexlify,
  id,
  sha256,
  toBeHex,
} from 'ethers';
import { describe, expect, it } from 'vitest';
import { FORKS } from '#electron/evm/forks';
import { allocSchema, batchSchema, envSchema } from '#electron/evm/input/transition';
import { COMMAND_LIMITS as limits } from '#electron/evm/limits';
import { transition } from '#electron/evm/t8n/transition';
import { runCli } from '#test/support/cli';
import { temporaryFolder } from '#test/support/folders';
import { party } from '#test/support/games';
import { noVectors, vectorCases, vectorPath } from '#test/support/vectors';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

describe.skipIf(noVectors)('hongbao t8n on geth’s cases', () => {
  it.each(vectorCases('t8n/cases.json'))('equals geth in $folder, $fork', async (vector) => {
    const path = (name) => vectorPath(`t8n/${vector.folder}/${name}`);
    const { stdout, stderr } = await runCli([
      ...['t8n', '--state.fork', vector.fork, '--input.txs', path(vector.txs)],
      ...['--input.alloc', path('alloc.json'), '--input.env', path('env.json')],
      ...['--output.alloc', 'stdout', '--output.result', 'stdout'],
    ]);
    expect(stderr).toBe('');
    const expected = readJson(path('expected.json'));
    const found = JSON.parse(stdout);
    expect(found).toEqual({ alloc: found.alloc, ...expected });
  });
});

const [ALICE, BOB, MINER] = ['alice', 'bob', 'miner'].map(party);
const [alice, bob, miner] = [ALICE, BOB, MINER].map(({ address }) => address.toLowerCase());
const secretKey = hexlify(ALICE.key);
const ALLOC = { [ALICE.address]: { balance: '1000000000000000000' } };
const ENV = {
  ...{ currentCoinbase: miner, currentGasLimit: '1000000', currentNumber: '9' },
  ...{ currentTimestamp: '1000', currentBaseFee: '7' },
};
const MINED = { ...ENV, currentDifficulty: '0x20000' };
const MERGED = { ...ENV, currentRandom: '1', withdrawals: [], parentBeaconBlockRoot: id('root') };
const pay = (nonce, changes = {}) => ({
  ...{ nonce, to: bob, value: '5', gas: '300000', gasPrice: '10', secretKey },
  ...changes,
});

async function apply(fork, txs, { env = MERGED, alloc = ALLOC, reward = undefined } = {}) {
  const batch = typeof txs === 'string' ? txs : batchSchema.parse(txs);
  const job = { alloc: allocSchema.parse(alloc), env: envSchema.parse(env), batch };
  return transition({ ...job, fork, reward, chainId: 1n }, limits);
}

describe('a transition', () => {
  it.each([...new Set(Object.values(FORKS))])('pays under %s', async (fork) => {
    const order = Object.values(FORKS);
    const env = order.indexOf(fork) < order.indexOf('paris') ? MINED : MERGED;
    const { alloc, result } = await apply(fork, [pay(0)], { env });
    expect(alloc[bob]).toEqual({ balance: '0x5' });
    expect(BigInt(alloc[alice].balance)).toBe(
      10n ** 18n - 5n - 10n * BigInt(result.receipts[0].gasUsed),
    );
  });

  it('rejects each bad transaction with its index and reason, and applies the rest', async () => {
    const { result, alloc } = await apply('prague', [
      pay(1),
      pay(0, { gasPrice: '6' }),
      pay(0, { value: '1000000000000000000' }),
      pay(0, { gas: '20999' }),
      pay(0, { gas: '1000001' }),
      pay(0, { secretKey: undefined }),
      pay(0, { type: '0x7e' }),
      pay(0, { type: '0x2', chainId: '5', maxFeePerGas: '10' }),
      pay(0),
      pay(0),
    ]);
    const reasons = [
      ...[/^nonce too high/, /^max fee per gas less/, /^insufficient funds/, /^intrinsic gas/],
      ...[/^gas limit reached$/, /v, r, s/, /type not supported/, /chain ID/i, null],
      /^nonce too low/,
    ];
    expect(result.rejected).toEqual(
      reasons.flatMap((reason, index) =>
        reason ? { index, error: expect.stringMatching(reason) } : [],
      ),
    );
    expect(alloc[bob].balance).toBe('0x5');
  });

  it('signs as ethers does, and reads its own body back', async () => {
    const market = { type: '2', maxFeePerGas: '10', maxPriorityFeePerGas: '1' };
    const first = await apply('cancun', [pay(0), pay(1, { protected: false }), pay(2, market)]);
    const fields = { to: bob, value: 5, gasLimit: 300_000, chainId: 1 };
    const signed = await Promise.all(
      [
        { ...fields, type: 0, nonce: 0, gasPrice: 10 },
        { ...fields, type: 0, nonce: 1, gasPrice: 10, chainId: 0 },
        { ...fields, type: 2, nonce: 2, maxFeePerGas: 10, maxPriorityFeePerGas: 1 },
      ].map((one) => new Wallet(secretKey).signTransaction(one)),
    );
    expect(first.result.receipts.map(({ transactionHash }) => transactionHash)).toEqual(
      signed.map((raw) => Transaction.from(raw).hash),
    );
    expect(decodeRlp(first.body)).toEqual([decodeRlp(signed[0]), decodeRlp(signed[1]), signed[2]]);
    expect(await apply('cancun', first.body)).toEqual(first);
  });

  it('pays the miner and the ommers', async () => {
    const ommers = [
      { delta: 1, address: bob },
      { delta: 2, address: alice },
    ];
    const { alloc } = await apply('byzantium', [], {
      env: { ...MINED, ommers },
      alloc: {},
      reward: 128n,
    });
    expect([miner, bob, alice].map((who) => Number(alloc[who].balance))).toEqual([136, 112, 96]);
  });

  it('works out the difficulty from the parent', async () => {
    const env = { ...ENV, parentDifficulty: String(2048 * 1000), parentTimestamp: '999' };
    const { result } = await apply('berlin', [], { env });
    expect(Number(result.currentDifficulty)).toBe(2049 * 1000);
  });

  it('reports a creation with its storage and logs', async () => {
    // sstore(0, 1), then log1 of no data with the topic 7.
    const { alloc, result } = await apply('cancun', [
      pay(0, { to: null, input: '0x60015f5560075f5fa1' }),
    ]);
    const address = getCreateAddress({ from: alice, nonce: 0 }).toLowerCase();
    expect(alloc[address].storage).toEqual({ [toBeHex(0, 32)]: toBeHex(1, 32) });
    expect(result.receipts).toMatchObject([
      { contractAddress: address, logs: [{ address, topics: [toBeHex(7, 32)], logIndex: '0x0' }] },
    ]);
  });

  it('charges for blobs, up to the block’s allowance', async () => {
    const blobs = {
      ...{ type: '3', maxFeePerGas: '10', maxFeePerBlobGas: '1' },
      blobVersionedHashes: Array(4).fill('0x01'.padEnd(66, 'a')),
    };
    const env = { ...MERGED, currentExcessBlobGas: '0' };
    const { result, alloc } = await apply('cancun', [pay(0, blobs), pay(1, blobs)], { env });
    expect(result).toMatchObject({ blobGasUsed: '0x80000', rejected: [{ index: 1 }] });
    expect(BigInt(alloc[alice].balance)).toBe(10n ** 18n - 5n - 7n * 21_000n - 0x80000n);
  });

  it('leaves a destroyed contract’s storage out, even if its address is paid afterwards', async () => {
    const doomed = { code: '0x6000545033ff', storage: { '0x00': '0x2a' } };
    const { alloc } = await apply('shanghai', [pay(0), pay(1)], {
      alloc: { ...ALLOC, [bob]: doomed },
    });
    expect(alloc[bob]).toEqual({ balance: '0x5' });
  });

  it('takes one signed transaction for a batch, and refuses another chain’s in words', async () => {
    const fields = { to: bob, value: 5n, gasLimit: 21_000, gasPrice: 10, chainId: 1, type: 0 };
    const signed = await new Wallet(secretKey).signTransaction(fields);
    expect((await apply('cancun', signed)).alloc[bob]).toEqual({ balance: '0x5' });
    const { result } = await apply('cancun', [pay(0, { type: '1', chainId: '5' })]);
    expect(result.rejected).toEqual([{ index: 0, error: 'invalid chain id for signer' }]);
  });

  it('stops where it could only guess', async () => {
    const alloc = { ...ALLOC, [bob]: { code: '0x600840' } };
    await expect(apply('cancun', [pay(0)], { alloc })).rejects.toThrow('hash of block 8');
    await expect(apply('paris', [], { env: MINED })).rejects.toThrow('needs currentRandom');
  });
});

describe('Prague’s requests', () => {
  const DEPOSITS = '0x00000000219ab540356cBB839Cbe05303d7705Fa';
  const WITHDRAWALS = '0x00000961Ef480Eb55e80D19ad83579A64c007002';
  const CONSOLIDATIONS = '0x0000BBdDc7CE488642fb579F8B00f3a590007251';
  /** Logs its call data as a deposit. */
  const logger = {
    code: concat(['0x365f5f377f', id('DepositEvent(bytes,bytes,bytes,bytes,bytes)'), '0x365fa1']),
  };
  const returning = (byte) => ({ code: `0x60${byte}5f5360015ff3` });
  const fields = [48, 32, 8, 96, 8].map((size, index) => toBeHex(index + 1, size));
  const input = AbiCoder.defaultAbiCoder().encode(Array(5).fill('bytes'), fields);
  const resultWith = async (contracts, txs = []) =>
    (await apply('prague', txs, { alloc: { ...ALLOC, ...contracts } })).result;

  it('are listed by type and hashed, with deposits from the deposit contract alone', async () => {
    const result = await resultWith(
      {
        [DEPOSITS]: logger,
        [bob]: logger,
        [WITHDRAWALS]: returning('aa'),
        [CONSOLIDATIONS]: returning('bb'),
      },
      [pay(0, { to: DEPOSITS, input }), pay(1, { input })],
    );
    const requests = [concat(['0x00', ...fields]), '0x01aa', '0x02bb'];
    expect(result).toMatchObject({ requests, requestsHash: sha256(concat(requests.map(sha256))) });
  });

  it('leave out a type that has none', async () => {
    expect((await resultWith({ [CONSOLIDATIONS]: returning('bb') })).requests).toEqual(['0x02bb']);
  });

  it('stop the block at a malformed deposit or a failing system contract', async () => {
    const cutShort = pay(0, { to: DEPOSITS, input: input.slice(0, -2) });
    await expect(resultWith({ [DEPOSITS]: logger }, [cutShort])).rejects.toThrow(
      'malformed deposit',
    );
    await expect(resultWith({ [WITHDRAWALS]: { code: '0x5f5ffd' } })).rejects.toThrow(
      /system contract .*7002 failed/,
    );
  });
});

describe('hongbao t8n', () => {
  it('reads stdin, writes files, through a link too, and takes them back however they are saved', async () => {
    const folder = temporaryFolder();
    const path = (name) => join(folder, name);
    writeFileSync(path('target.json'), 'old');
    symlinkSync(path('target.json'), path('result.json'));
    const first = await runCli(
      [
        ...['t8n', '--input.alloc=stdin', '--input.env=stdin', '--input.txs=stdin'],
        ...[
          '--output.basedir',
          folder,
          '--output.alloc=out/alloc.json',
          '--output.body=out/body.rlp',
        ],
      ],
      { input: JSON.stringify({ alloc: ALLOC, env: MINED, txs: [pay(0)] }) },
    );
    expect(first).toMatchObject({ status: 0, stdout: '' });
    expect(readJson(path('target.json')).gasUsed).toBe('0x5208');
    expect(lstatSync(path('result.json')).isSymbolicLink()).toBe(true);

    writeFileSync(path('env.json'), `\ufeff${JSON.stringify(MINED)}\r\n`, 'utf16le');
    writeFileSync(path('bare.rlp'), `${readJson(path('out/body.rlp'))}\r\n`);
    const again = await runCli([
      ...['t8n', '--input.alloc', path('out/alloc.json'), '--input.env', path('env.json')],
      ...['--input.txs', path('bare.rlp'), '--output.alloc=stdout', '--output.result=stderr'],
    ]);
    expect(JSON.parse(again.stdout)).toEqual({ alloc: readJson(path('out/alloc.json')) });
    expect(JSON.parse(again.stderr).result.rejected).toEqual([
      { index: 0, error: `nonce too low: address ${ALICE.address}, tx: 0 state: 1` },
    ]);
  });

  it('names what is wrong in one line, and never a key', async () => {
    const flags = ['t8n', '--input.alloc=stdin', '--input.env=stdin', '--input.txs=stdin'];
    const txs = [pay(0, { secretKey: `${secretKey}zz` })];
    expect(
      await runCli(flags, { input: JSON.stringify({ alloc: ALLOC, env: MINED, txs }) }),
    ).toMatchObject({
      status: 1,
      stderr:
        'hongbao: The batch on stdin is not usable: 0.secretKey: expected up to 32 bytes of hex.\n',
    });
    expect(await runCli(['t8n', '--state.fork', 'Frontier'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Give one of Byzantium'),
    });
  });
});
