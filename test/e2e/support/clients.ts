import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { CAST } from '#test/support/cast';

/** `cast send --unlocked`, with none of the user's Foundry settings. Gives the receipt. */
export async function castSend(url, from, call, home) {
  const args = ['send', '--unlocked', '--from', from, '--rpc-url', url, '--json', ...call];
  const { stdout } = await promisify(execFile)(CAST, args, { env: { HOME: home } });
  return JSON.parse(stdout);
}

/** One JSON-RPC call over HTTP. Gives the whole reply. */
export async function post(url, method, params, { signal, userAgent = 'a script' } = {}) {
  const headers = { 'content-type': 'application/json', 'user-agent': userAgent };
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  return (await fetch(url, { method: 'POST', headers, body, signal })).json();
}
