import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { PRACTICE_NETWORK } from '#shared/practice';
import { listFolder, writeDurably } from '../../storage/files';
import { parseJson } from '../../support/json';
import { quantity } from '#shared/primitives';
import { NodeConnection } from '../../chain/node/connection';
import { anvilBinary } from './anvil-binary';

/** anvil's own state format. The number is ours, to be raised if a later anvil cannot read it. */
export const STATE_FILE = 'chain.v1.json';
/** anvil writes this in place, so it counts only once it has been seen to be whole. */
const DUMP_FILE = 'chain.v1.dump.json';
const DUMP_INTERVAL_SECONDS = 60;

/**
 * Ends anvil when our end of its input closes, which the system does for us however we die. On
 * Windows, Node's job object does the same.
 */
const GUARDIAN = `
exec 4<&0
"$@" </dev/null 4<&- & chain=$!
(read -r _ <&4; kill "$chain") 3<&- & guard=$!
wait "$chain"; status=$?
kill "$guard" 2>/dev/null
exit "$status"`;

export interface Anvil {
  url: string;
  exited: Promise<unknown>;
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = z.object({ port: z.int() }).parse(server.address());
  await once(server.close(), 'close');
  return port;
}

/** After a crash, anvil's last dump is newer than anything we saved. */
async function adoptDump(folder: string): Promise<void> {
  const dump = await readFile(join(folder, DUMP_FILE), 'utf8').catch(() => '');
  if (parseJson(dump) !== undefined) await writeDurably(join(folder, STATE_FILE), dump);
  await rm(join(folder, DUMP_FILE), { force: true });
}

function spawnGuarded(args: string[], lockFd: number): ChildProcess {
  if (process.platform === 'win32') {
    return spawn(anvilBinary(), args, { stdio: 'ignore', windowsHide: true });
  }
  // It inherits the folder's lock, so no successor starts before its last dump is written.
  // Its own process group keeps Ctrl-C from reaching it before we have saved.
  return spawn('/bin/sh', ['-c', GUARDIAN, 'hongbao-practice', anvilBinary(), ...args], {
    stdio: ['pipe', 'ignore', 'ignore', lockFd],
    detached: true,
  });
}

/** A real chain on loopback, which keeps its state in `folder`. */
export async function startAnvil(
  folder: string,
  lockFd: number,
  chainId = PRACTICE_NETWORK.chainId,
): Promise<Anvil> {
  await adoptDump(folder);
  const hasState = (await listFolder(folder)).includes(STATE_FILE);
  const port = await freePort();
  const child = spawnGuarded(
    [
      ...['--host', '127.0.0.1', '--port', String(port), '--no-cors', '--quiet'],
      ...['--chain-id', String(chainId), '--accounts', '0'],
      // Otherwise it spills old states into the user's home folder.
      ...['--prune-history', '256'],
      ...[
        '--dump-state',
        join(folder, DUMP_FILE),
        '--state-interval',
        String(DUMP_INTERVAL_SECONDS),
      ],
      ...(hasState ? ['--load-state', join(folder, STATE_FILE)] : []),
    ],
    lockFd,
  );
  const exited = once(child, 'exit').catch(() => undefined);
  const url = `http://127.0.0.1:${port}`;

  const ask = <T>(method: string, schema: z.ZodType<T>) => {
    const node = new NodeConnection(() => Promise.resolve([url]), { chainId });
    return node.request(method, [], schema).finally(() => node.close());
  };
  const isUp = () =>
    ask('eth_blockNumber', quantity).then(
      () => true,
      () => false,
    );
  while (!(await isUp())) {
    if (await Promise.race([exited.then(() => true), sleep(25, false)])) {
      const remedy = hasState ? ` If this goes on, move ${folder} away to begin a new one.` : '';
      throw new HongbaoError('network-unreachable', `The practice chain would not start.${remedy}`);
    }
  }

  const stop = async () => {
    if (child.stdin) {
      child.stdin.destroy();
      await exited;
    } else {
      // Windows cannot ask a process to stop, so the dump is fetched before it is killed.
      const dump = await ask('anvil_dumpState', z.string()).catch(() => undefined);
      child.kill();
      await exited;
      const state = dump && (await promisify(gunzip)(Buffer.from(dump.slice(2), 'hex')));
      if (state) await writeDurably(join(folder, DUMP_FILE), state);
    }
    await adoptDump(folder);
  };
  return { url, exited, stop };
}
