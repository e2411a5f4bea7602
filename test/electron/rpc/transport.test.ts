import { once } from 'node:events';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openEndpoints } from '#electron/rpc/endpoints';
import { JsonSplitter } from '#electron/rpc/json-splitter';
import { CALL_BURST, MAX_BATCH, MAX_BODY_BYTES, MAX_WAITING } from '#electron/rpc/limits';
import { COW, ipcClient, payment, rpcRequest, startSigner } from '#test/support/signer';

const SIGN = JSON.stringify(rpcRequest('account_signTransaction', [payment()]));
const VERSION = JSON.stringify(rpcRequest('account_version'));

function send(url, body, headers = {}, method = 'POST') {
  const sent = request(url, {
    method,
    agent: false,
    headers: { 'content-type': 'application/json', connection: 'keep-alive', ...headers },
  });
  return sent.on('error', () => {}).end(body);
}

async function post(...given) {
  const sent = send(...given);
  const [response] = await once(sent, 'response');
  const body = await text(response).finally(() => sent.destroy());
  return { status: response.statusCode, headers: response.headers, body };
}

describe('the splitter', () => {
  it('finds each JSON text however the stream is cut', () => {
    const texts = fc.array(
      fc.array(fc.jsonValue({ maxDepth: 3 })).map((value) => JSON.stringify(value)),
    );
    const property = fc.property(
      texts,
      fc.constantFrom('', '\r\n'),
      fc.integer({ min: 1, max: 40 }),
      (sent, gap, size) => {
        const stream = Buffer.from(sent.join(gap));
        const splitter = new JsonSplitter();
        const found = [];
        for (let at = 0; at < stream.length; at += size)
          found.push(...splitter.split(stream.subarray(at, at + size)));
        expect(found).toEqual(sent);
      },
    );
    fc.assert(property, { seed: 8550, numRuns: 100 });
  });
});

describe('HTTP', () => {
  it('turns away what a web page or a stranger could send, and asks nobody', async () => {
    const { addresses, user, logged } = await startSigner();
    const huge = `${SIGN}${' '.repeat(MAX_BODY_BYTES)}`;
    const refusals = [
      [SIGN, { host: 'rebound.example' }, 403, 'invalid host specified'],
      [SIGN, { host: 'localhost.example:80' }, 403, 'invalid host specified'],
      [SIGN, { origin: 'https://site.example' }, 403, 'origin not allowed'],
      [SIGN, { origin: 'null' }, 403, 'origin not allowed'],
      [SIGN, { 'content-type': 'text/plain' }, 415, 'invalid content type'],
      [huge, {}, 413, 'too large'],
      [huge, { 'transfer-encoding': 'chunked' }, 413, 'too large'],
      ['['.repeat(100_000), {}, 200, '64 levels of nesting'],
      [`[${'1,'.repeat(200_000)}1]`, {}, 200, '100000 values'],
      [SIGN.slice(0, -1), {}, 200, '-32700'],
      [SIGN.replace('"value"', '"value":"0x0","value"'), {}, 200, 'parse error'],
      ['[]', {}, 200, 'empty batch'],
      [`[${Array(MAX_BATCH + 1).fill(SIGN)}]`, {}, 200, 'batch too large'],
      ['{"id":1,"method":"account_list"}', {}, 200, 'invalid request'],
      [VERSION.replace('[]', '{}'), {}, 200, 'non-array args'],
    ];
    for (const [body, headers, status, message] of refusals) {
      expect(await post(addresses.http, body, headers), message).toMatchObject({
        status,
        body: expect.stringContaining(message),
      });
    }
    expect(user.asked).toEqual([]);
    expect(await logged()).toContainEqual(
      expect.objectContaining({
        outcome: 'refused',
        decidedBy: 'check',
        problem: 'origin not allowed',
      }),
    );
  });

  it('answers a batch in order, with its ids as they came, and skips notifications', async () => {
    const { addresses, user } = await startSigner();
    const batch = [
      VERSION.replace(':1', ':12345678901234567890'),
      '{"jsonrpc":"2.0","method":"account_list"}',
      '7',
      VERSION.replace(':1', ':"a"'),
    ];
    const { body } = await post(addresses.http, `\ufeff[${batch}]`, {
      host: 'LocalHost:1',
      'content-type': 'application/json-rpc; charset=utf-8',
    });
    expect(body).toContain('"id":12345678901234567890,');
    expect(JSON.parse(body)).toMatchObject([
      { result: '6.1.0' },
      { error: { code: -32600 } },
      { id: 'a' },
    ]);
    expect(user.asked).toEqual([]);
  });

  it('lets a listed site through its preflight', async () => {
    const origin = 'https://site.example';
    const { addresses } = await startSigner({ origins: [origin] });
    const { headers } = await post(addresses.http, undefined, { origin }, 'OPTIONS');
    expect(headers['access-control-allow-origin']).toBe(origin);
  });
});

describe('the socket', () => {
  it.skipIf(process.platform === 'win32')(
    'is private, and waits for a caller that has only stopped writing',
    async () => {
      const { addresses, socket, replies, user } = await startSigner();
      expect(statSync(addresses.ipc).mode & 0o777).toBe(0o600);
      user.answer = async () => (await once(socket.end(), 'finish'), true);
      socket.write(`${SIGN}\n`);
      await once(socket, 'close');
      expect(replies).toMatchObject([{ result: { tx: { nonce: '0x0' } } }]);
    },
  );

  it('is not taken from a signer that is running', async () => {
    const { addresses, desk, call } = await startSigner();
    await expect(openEndpoints(desk, { ipcPath: addresses.ipc })).rejects.toThrow('is in use');
    expect(await call('account_version')).toBe('6.1.0');
  });

  it('hangs up on a request past a limit, after saying why', async () => {
    const { addresses } = await startSigner();
    for (const [sent, message] of [
      [`["${'a'.repeat(MAX_BODY_BYTES)}`, '5 MiB'],
      ['{"a":'.repeat(99), 'nesting'],
      ['GET /', 'parse error'],
    ]) {
      const { socket, replies } = await ipcClient(addresses.ipc);
      socket.write(sent);
      await once(socket, 'end');
      expect(replies[0].error.message).toContain(message);
    }
  });
});

describe('a waiting request', () => {
  it('vanishes when its caller hangs up', async () => {
    const { addresses, socket, user, logged } = await startSigner();
    user.answer = 'never';
    const overHttp = send(addresses.http, SIGN);
    socket.write(SIGN);
    await expect.poll(() => user.waiting.size).toBe(2);
    overHttp.destroy();
    socket.destroy();
    await expect
      .poll(logged)
      .toMatchObject(Array(2).fill({ outcome: 'withdrawn', decidedBy: 'hang-up' }));
    expect(user.waiting.size).toBe(0);
  });

  it('times out', async () => {
    const { call, user, logged } = await startSigner({ timeoutMs: 100 });
    user.answer = 'never';
    await expect(call('account_list')).rejects.toMatchObject({
      code: -32002,
      message: 'request timed out',
    });
    expect(user.waiting.size).toBe(0);
    expect(await logged()).toMatchObject([{ outcome: 'withdrawn', decidedBy: 'timeout' }]);
  });
});

describe('a flood', () => {
  it('is refused past the number that may wait, while other calls are still answered', async () => {
    const { socket, replies, call, user, logged } = await startSigner();
    user.answer = 'never';
    socket.write(SIGN.replace(':1', ':0').repeat(500));
    await expect
      .poll(() => [replies.length, user.waiting.size])
      .toEqual([500 - MAX_WAITING, MAX_WAITING]);
    expect(new Set(replies.map(({ error }) => error.code))).toEqual(new Set([-32005]));
    expect(await call('account_version')).toBe('6.1.0');
    expect((await logged()).filter(({ action }) => action === 'turned away')).toHaveLength(1);
  });

  it('is refused past the rate', async () => {
    const { addresses } = await startSigner();
    const batch = JSON.stringify(Array(MAX_BATCH).fill(rpcRequest('eth_chainId')));
    let answered = 0;
    let refused;
    while (!refused) {
      const replies = JSON.parse((await post(addresses.wallet, batch)).body);
      answered += replies.filter(({ result }) => result).length;
      refused = replies.find(({ error }) => error);
    }
    expect(answered).toBeGreaterThanOrEqual(CALL_BURST);
    expect(refused.error).toMatchObject({
      code: -32005,
      message: expect.stringContaining('500 a second'),
    });
  });
});

it('gives a caller nothing that the audit log could not record', async () => {
  const { call, user, audit } = await startSigner();
  user.answer = () => {
    rmSync(audit.path);
    mkdirSync(audit.path);
    return true;
  };
  const signing = () => call('account_signData', 'text/plain', COW.address, '0x00');
  await expect(signing()).rejects.toThrow('the audit log cannot be written');
  await expect(signing()).rejects.toThrow('the audit log cannot be written');
  expect(user.asked).toHaveLength(1);
});
