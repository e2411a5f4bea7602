import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { post } from '#test/support/anvil';
import { prepared } from './builds';

/** Hardhat writes into its project's folder, so each node has one of its own. */
function makeProject() {
  const project = mkdtempSync(join(tmpdir(), 'hongbao-hardhat-'));
  symlinkSync(join(prepared('HONGBAO_HARDHAT'), 'node_modules'), join(project, 'node_modules'));
  copyFileSync(join(import.meta.dirname, 'hardhat.config.js'), join(project, 'hardhat.config.js'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  return project;
}

async function listeningUrl(hardhat) {
  for await (const line of createInterface({ input: hardhat.stdout })) {
    const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (url) return url;
  }
}

/** A node under the Amsterdam fork, on a free loopback port. It mines a block every second. */
export async function startHardhat({ chainId = 31337 } = {}) {
  const project = makeProject();
  const hardhat = spawn(
    prepared('HONGBAO_HARDHAT_NODE'),
    ['node_modules/hardhat/dist/src/cli.js', 'node', '--hostname', '127.0.0.1', '--port', '0'],
    {
      cwd: project,
      env: { HOME: project, HARDHAT_DISABLE_TELEMETRY: 'true', CHAIN_ID: String(chainId) },
    },
  );
  const ended = once(hardhat, 'close');
  let complaints = '';
  hardhat.stderr.on('data', (text) => (complaints += text));
  const url = await listeningUrl(hardhat);
  hardhat.stdout.resume();

  async function stop() {
    hardhat.kill('SIGKILL');
    await ended;
    rmSync(project, { recursive: true, force: true });
  }
  async function rpc(method, ...params) {
    const { result, error } = await post(url, { jsonrpc: '2.0', id: 1, method, params });
    if (error) throw new Error(`${method}: ${error.message}`, { cause: error });
    return result;
  }
  if (!url) {
    await stop();
    throw new Error(`Hardhat ended before it listened:\n${complaints}`);
  }
  await rpc('hardhat_setLoggingEnabled', false);
  return { url, rpc, stop };
}
