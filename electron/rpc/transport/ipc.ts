import { createHash } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import { chmod, lstat, rm } from 'node:fs/promises';
import { connect, createServer, type Socket } from 'node:net';
import { basename, dirname, resolve } from 'node:path';
import { HongbaoError } from '#shared/errors';
import { Withdrawal } from '../../audit/trail';
import { makePrivateFolder, systemErrorCode } from '../../storage/files';
import type { Dispatcher } from '../dispatcher';
import { RpcError } from '../errors';
import { JsonSplitter, parseError } from '../json-splitter';
import { listen, type Listener } from './listen';

const PIPES = '\\\\.\\pipe\\';
const MAX_PATH_BYTES = process.platform === 'linux' ? 107 : 103;
const PROBE_MS = 200;
/** Time for a caller that is still sending to read why it was refused. */
const LINGER_MS = 2000;
const CALLER = { transport: 'ipc' } as const;

/** As in Clef: a bare name is in the config folder, and on Windows it is a named pipe. */
export function ipcPathIn(configFolder: string, name = 'clef.ipc'): string {
  if (process.platform === 'win32') return name.startsWith(PIPES) ? name : PIPES + name;
  return basename(name) === name ? resolve(configFolder, name) : resolve(name);
}

/** Pipes share one namespace, so each folder's gets a name of its own. */
export function ownIpcPath(configFolder: string): string {
  const tag = createHash('sha256').update(configFolder).digest('hex').slice(0, 8);
  return ipcPathIn(configFolder, process.platform === 'win32' ? `hongbao-${tag}.ipc` : undefined);
}

function serveConnection(socket: Socket, dispatcher: Dispatcher): void {
  const splitter = new JsonSplitter();
  const hungUp = new AbortController();
  // Each request on this connection listens to it.
  setMaxListeners(0, hungUp.signal);
  let unanswered = 0;
  let isRefused = false;
  let probe: NodeJS.Timeout | undefined;

  const send = (text: string | undefined) => {
    // A caller that does not read its replies is not read from either.
    if (text !== undefined && socket.writable && !socket.write(`${text}\n`)) socket.pause();
  };
  const refuse = (error: RpcError) => {
    isRefused = true;
    socket.end(`${dispatcher.turnAway(error, CALLER)}\n`);
    hungUp.abort(new Withdrawal('hang-up'));
    setTimeout(() => socket.destroy(), LINGER_MS).unref();
  };
  const answer = async (text: string) => {
    unanswered++;
    send(await dispatcher.respond(text, CALLER, hungUp.signal));
    if (--unanswered === 0 && socket.readableEnded) socket.end();
  };

  socket.on('data', (chunk) => {
    if (isRefused) return;
    try {
      for (const text of splitter.split(chunk)) answer(text).catch(() => socket.destroy());
    } catch (error) {
      refuse(error instanceof RpcError ? error : parseError());
    }
  });
  socket.on('end', () => {
    if (splitter.isMidway && !isRefused) refuse(parseError());
    else if (unanswered === 0) socket.end();
    // `echo … | nc -N` ends its side and waits. Only a write, even of nothing, tells that from gone.
    else probe = setInterval(() => socket.writable && socket.write(''), PROBE_MS);
  });
  socket.on('drain', () => socket.resume());
  socket.on('error', () => socket.destroy());
  socket.on('close', () => {
    clearInterval(probe);
    hungUp.abort(new Withdrawal('hang-up'));
  });
}

/** What a signer that crashed left behind. A live socket, or any other file, stays. */
async function removeIfStale(path: string): Promise<void> {
  const found = await lstat(path).catch(() => undefined);
  if (!found?.isSocket()) return;
  const probe = connect(path);
  await once(probe, 'connect').then(
    () => probe.destroy(),
    (error: unknown) => (systemErrorCode(error) === 'ECONNREFUSED' ? rm(path) : undefined),
  );
}

export async function serveIpc(dispatcher: Dispatcher, path: string): Promise<Listener> {
  const isFile = process.platform !== 'win32';
  if (isFile) {
    // The system would cut it short without a word.
    if (Buffer.byteLength(path) > MAX_PATH_BYTES) {
      const message = `${path} is too long for a socket: the limit is ${MAX_PATH_BYTES} bytes.`;
      throw new HongbaoError('limit-exceeded', message);
    }
    await makePrivateFolder(dirname(path));
    await removeIfStale(path);
  }
  const server = createServer({ allowHalfOpen: true });
  const close = await listen(server, { path }, path);
  // Nobody is served until the socket is private.
  const dropEarly = (socket: Socket) => socket.destroy();
  server.on('connection', dropEarly);
  if (isFile) await chmod(path, 0o600);
  server
    .off('connection', dropEarly)
    .on('connection', (socket) => serveConnection(socket, dispatcher));
  return { address: path, close };
}
