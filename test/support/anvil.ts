import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { anvilBinary } from '#electron/game/practice/anvil-binary';
import { HongbaoError } from '#shared/errors';

/** One JSON-RPC request over HTTP. Gives the whole reply. */
export async function post(url, request) {
  const headers = { 'content-type': 'application/json' };
  return (await fetch(url, { method: 'POST', headers, body: JSON.stringify(request) })).json();
}

async function listeningAddress(anvil) {
  for await (const line of createInterface({ input: anvil.stdout })) {
    const [, address] = /^Listening on (127\.0\.0\.1:\d+)/.exec(line) ?? [];
    if (address) return address;
  }
  throw new Error('anvil ended before it listened.');
}

/** An anvil on a free loopback port. A revert rejects `rpc` with its raw data in `cause.data`. */
export async function launchAnvil(...flags) {
  const anvil = spawn(anvilBinary(), ['--host=127.0.0.1', '--port=0', ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const url = `http://${await listeningAddress(anvil)}`;
  anvil.stdout.resume();
  return {
    url,
    async rpc(method, ...params) {
      const { result, error } = await post(url, { jsonrpc: '2.0', id: 1, method, params });
      if (!error) return result;
      const code = /revert/i.test(error.message) ? 'transaction-failed' : 'internal';
      throw new HongbaoError(code, `${method}: ${error.message}`, { cause: error });
    },
    async stop() {
      anvil.kill();
      await once(anvil, 'exit');
    },
  };
}
