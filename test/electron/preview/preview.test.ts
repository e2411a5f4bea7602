import { inspect } from 'node:util';
import { Wallet, ZeroAddress, hexlify, toBeHex } from 'ethers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { previewOn, rehearse } from '#electron/preview/rehearse';
import { previewLines } from '#electron/cli/preview-lines';
import { likelyFork, scheduledFork } from '#electron/evm/engine/rules';
import { PREVIEW_LIMITS } from '#electron/evm/limits';
import { BANK, PKT, STRANGER } from '#test/contracts/escrow-fixture';
import { runCli } from '#test/support/cli';
import { saveFile } from '#test/support/keys';
import { ETHER, startPreviewChain } from './preview-chain';

/** loop: goto loop */
const LOOP = '0x5b5f56';
/** for (i = 0; ; i++) sload(i) */
const READ_FOREVER = '0x5f5b805450600101600156';
/** loop: call(gas, 0x1234…, 0, 0, 4096, 0, 0) */
const CALL_FOREVER = `0x5b5f5f6110005f5f73${'1234'.repeat(10)}5af1505f56`;
/** while (sload(0) == 0); */
const LOOP_IF_UNSET = '0x5b5f54155f57';

let world;
beforeAll(async () => (world = await startPreviewChain()));
afterAll(() => world.stop());

const textOf = (preview) => previewLines(preview).join('\n');

describe('a preview', () => {
  it('keeps a game’s secret from the node, the window and the terminal', async () => {
    const game = await world.fundedGame();
    const [secret] = game.secrets;
    const call = world.escrow.reveal((await world.start(game)).game, 0, secret);
    const { proxy, chain } = await world.proxied();
    const request = await world.prepare(game.parties[0], call);
    const preview = await previewOn(chain)(request);

    expect(preview).toMatchObject({ failure: undefined, calls: [{ method: 'reveal' }] });
    const shown = inspect([proxy.requests, preview, textOf(preview)], {
      depth: null,
      maxStringLength: null,
    });
    expect(shown).not.toContain(secret.slice(2, 18));
    const reads = proxy.requests.filter(
      ({ method }) => !/^eth_(getBlockByNumber|chainId)$/.test(method),
    );
    expect(new Set(reads.map(({ method }) => method))).toEqual(
      new Set(['eth_getBalance', 'eth_getTransactionCount', 'eth_getCode', 'eth_getStorageAt']),
    );
    expect(new Set(reads.map(({ params }) => BigInt(params.at(-1))))).toEqual(
      new Set([preview.block]),
    );
    const distinct = new Set(reads.map(({ method, params }) => `${method} ${params}`));
    expect(distinct.size).toBe(reads.length);
  });

  it('says why the network would not take a transaction', async () => {
    expect(
      textOf(await world.preview(STRANGER, { to: BANK, value: ETHER, gasLimit: 21_000 })),
    ).toContain(
      '! The network would not accept this now. With its fee it needs 1.000105 ETH, and the account has 0 ETH.',
    );
    expect(await world.preview(BANK, { to: STRANGER, nonce: 0 })).toEqual({
      kind: 'invalid',
      reason: 'Its nonce, 0, is already used.',
    });
  });

  it('runs one that must wait, and says what it cannot know', async () => {
    await world.setBaseFee(100_000_000_000);
    onTestFinished(() => world.setBaseFee(0));
    const { cautions } = await world.preview(BANK, {
      to: toBeHex(0x64, 20),
      data: '0x01',
      nonce: 999,
    });
    expect(cautions.join()).toMatch(
      /wait until fees fall.*must be mined first.*built into this chain/,
    );
  });

  it('warns when the account is handed to a contract', async () => {
    const { provider } = await world.fundedGame();
    const nonce = (await world.chain.nonce(provider.address, 'latest')) + 1;
    const grant = { address: world.escrow.address, nonce, chainId: world.node.chainId };
    const authorizationList = [await new Wallet(hexlify(provider.key)).authorize(grant)];
    const call = { type: 4, to: ZeroAddress, authorizationList };
    expect((await world.preview(provider.address, call)).cautions).toEqual([
      `It gives full control of this account to the code at ${world.escrow.address}.`,
    ]);
  });

  it('pays a delegated account on a chain whose headers do not show that it has any', async () => {
    const { proxy, chain } = await world.proxied();
    proxy.fault = async (_, pass) => {
      const reply = await pass();
      delete reply.result?.requestsHash;
      return reply;
    };
    const code = await world.place('0x00', toBeHex(0xabcd01, 20));
    const to = await world.place(`0xef0100${code.slice(2)}`, toBeHex(0xabcd02, 20));
    const preview = await previewOn(chain)(await world.prepare(BANK, { to, value: 5n }));
    expect(preview).toMatchObject({
      failure: undefined,
      changes: [{ amount: -5n }, { amount: 5n }],
    });
  });

  it('is not held up by a loop that only a guessed value would enter', async () => {
    const to = await world.place(LOOP_IF_UNSET, toBeHex(0xabcdef, 20));
    await world.node.rpc('anvil_setStorageAt', to, toBeHex(0, 32), toBeHex(1, 32));
    const preview = await world.preview(BANK, { to, gasLimit: 16_000_000 });
    expect(preview).toMatchObject({ kind: 'ran', failure: undefined, gasUsed: 23_118n });
  });

  it('waits its turn, and starts no worker for a prompt that has closed', async () => {
    const request = await world.prepare(BANK, { to: STRANGER });
    const withdrawn = new AbortController();
    const started = vi.fn();
    process.on('worker', started);
    onTestFinished(() => void process.off('worker', started));
    process.once('worker', () => setImmediate(() => withdrawn.abort()));
    const signals = [request.signal, withdrawn.signal, withdrawn.signal];
    const previews = await Promise.all(
      signals.map((signal) => previewOn(world.chain)({ ...request, signal })),
    );
    expect(previews.map(({ kind }) => kind)).toEqual(['ran', 'unavailable', 'unavailable']);
    expect(started).toHaveBeenCalledOnce();
  });

  it('shows an endless loop as running out of gas', async () => {
    const preview = await world.preview(BANK, { to: await world.place(LOOP), gasLimit: 100_000 });
    expect(textOf(preview)).toContain(
      '! This would fail, and still cost its fee. It stopped with “out of gas”.',
    );
  });
});

describe('a preview that cannot finish', () => {
  it.each([
    ['time', LOOP, { seconds: 0.5 }, /stopped at the limit of/],
    ['requests', READ_FOREVER, { requests: 40 }, /limit of 40 requests/],
    ['frames', CALL_FOREVER, { frames: 50 }, /limit of 50 calls/],
    ['data', CALL_FOREVER, { frameMiB: 1 }, /limit of 1 MiB of data/],
    ['gas', LOOP, { gas: 1_000_000n }, /more than the 1000000/],
    ['memory', LOOP, { heapMiB: 4 }, /4 MiB of memory/],
  ])('is stopped at its limit of %s', async (_, code, limit, message) => {
    const request = await world.prepare(BANK, {
      to: await world.place(code),
      gasLimit: 30_000_000,
    });
    const limits = { ...PREVIEW_LIMITS, seconds: 100, ...limit };
    await expect(rehearse(request, limits)).rejects.toThrow(message);
  });

  it('ends its worker when the prompt closes on a silent node', async () => {
    const { proxy, chain } = await world.proxied();
    const closed = new AbortController();
    proxy.fault = ({ method }) => {
      if (method !== 'eth_getStorageAt') return undefined;
      closed.abort();
      return new Promise(() => {});
    };
    const ended = new Promise((resolve) =>
      process.once('worker', (one) => one.on('exit', resolve)),
    );
    const request = await world.prepare(BANK, world.token.transfer(STRANGER, PKT));
    const preview = await previewOn(chain)({ ...request, signal: closed.signal });
    expect(preview.kind).toBe('unavailable');
    await ended;
  });

  it('says that nothing is known if the node drops', async () => {
    const { proxy, chain } = await world.proxied();
    proxy.fault = ({ method }) => (method === 'eth_getStorageAt' ? 'cut' : undefined);
    const request = await world.prepare(BANK, world.token.transfer(STRANGER, PKT));
    expect(textOf(await previewOn(chain)(request))).toMatch(
      /^Preview\n {2}! Not previewed: what this would do is unknown. The node is not answering/,
    );
  });
});

describe('the fork', () => {
  const modern = { baseFeePerGas: 1n };
  it('follows the schedule on Ethereum, unless the block cannot be Ethereum’s', () => {
    expect(scheduledFork(1n, { number: 12_300_000n, timestamp: 1_619_000_000n })).toBe('berlin');
    expect(scheduledFork(1n, { ...modern, number: 20_000_000n, timestamp: 1_717_281_407n })).toBe(
      'cancun',
    );
    expect(scheduledFork(1n, { ...modern, number: 5n, timestamp: 1_790_000_000n })).toBeUndefined();
  });

  it('is judged from the header elsewhere', () => {
    expect([modern, { requestsHash: '0x01' }, { slotNumber: 0n }].map(likelyFork)).toEqual([
      'cancun',
      'osaka',
      'amsterdam',
    ]);
  });
});

describe('hongbao trace', () => {
  const trace = (...args) => runCli(['trace', '--rpc', world.node.url, ...args]);

  it('prints a mined transaction as a tree, and under a tracer', async () => {
    const game = await world.fundedGame();
    const { transactionHash: hash } = await world.start(game);
    const tracer = saveFile(
      '{n: 0, enter() { this.n++ }, exit() {}, fault() {}, result() { return [this.n] }}',
    );
    const [text, counted] = await Promise.all([trace(hash), trace(hash, '--tracer', tracer)]);
    const lines = text.stdout.trimEnd().split('\n');
    expect(lines[0]).toBe(
      `CALL ${game.provider.address} → ${world.escrow.address}  (15,000,000 gas)`,
    );
    expect(lines.filter((line) => line.startsWith('│ │ transferFrom(from: 0x'))).toHaveLength(6);
    expect(lines.at(-1)).toMatch(/^└ ← .*\(used [\d,]+ gas\)$/);
    const entered = lines.filter((line) => /^│ \w*CALL/.test(line)).length;
    expect(counted).toMatchObject({ status: 0, stdout: `[${entered}]\n`, stderr: '' });
  });

  it('runs a call from a file as anvil does, even from a contract', async () => {
    const call = {
      from: world.escrow.address,
      gas: '0x100000',
      ...world.token.transfer(BANK, PKT),
    };
    const { stdout } = await trace(
      '--json',
      '--call',
      saveFile(Buffer.from(`\ufeff${JSON.stringify(call)}`, 'utf16le')),
    );
    const expected = await world.node.rpc('debug_traceCall', call, 'latest', {
      tracer: 'callTracer',
    });
    expect(JSON.parse(stdout)).toEqual(expected);
  });

  it('refuses in one line', async () => {
    const [unknown, bad, neither] = await Promise.all([
      trace(toBeHex(1, 32)),
      trace('--call', saveFile('{"to": "0x12"}', 'input')),
      trace(),
    ]);
    expect([unknown.status, bad.status, neither.status]).toEqual([1, 1, 2]);
    expect(unknown.stderr).toMatch(/^hongbao: Chain 31337 has no mined transaction 0x0+1\. .*\n$/);
    expect(bad.stderr).toMatch(/input is not usable: to: expected an address\.\n$/);
  });
});
