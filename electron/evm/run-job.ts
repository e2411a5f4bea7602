import { MessageChannel } from 'node:worker_threads';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { formatDuration } from '#shared/text';
import { systemErrorCode } from '../storage/files';
import { childController, untilAborted } from '../support/abort';
import { startWorker } from '../support/workers';
import { keyOf } from './jobs';
import type { JobInputs, JobKind, JobMessage, JobOutputs, JobReply, Read } from './jobs';
import type { Limits } from './limits';

export interface PreparedJob<Kind extends JobKind> {
  input: JobInputs[Kind];
  state?: { read(read: Read): Promise<Hex> };
}

/**
 * Runs one job in a worker of its own, which is ended however the job ends. The worker loads while
 * `prepare` asks the node for what the job needs first.
 */
export async function runJob<Kind extends JobKind>(
  kind: Kind,
  { limits, signal }: { limits: Limits; signal: AbortSignal },
  prepare: (signal: AbortSignal) => PreparedJob<Kind> | Promise<PreparedJob<Kind>>,
): Promise<JobOutputs[Kind]> {
  signal.throwIfAborted();
  const ended = childController(signal);
  const fail = (error: unknown) => ended.abort(error);
  const stopAt = (limit: string) =>
    fail(new HongbaoError('limit-exceeded', `It was stopped at the limit of ${limit}.`));

  const worker = startWorker('evm', {
    resourceLimits: { maxOldGenerationSizeMb: limits.heapMiB },
  });
  worker.on('error', (error) => {
    if (systemErrorCode(error) !== 'ERR_WORKER_OUT_OF_MEMORY') fail(error);
    else stopAt(`${limits.heapMiB} MiB of memory`);
  });
  const timer = setTimeout(() => stopAt(formatDuration(limits.seconds)), limits.seconds * 1000);
  const { port1: reads, port2: port } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));

  const run = async () => {
    const { input, state } = await prepare(ended.signal);
    reads.on('message', (read: Read) => {
      state?.read(read).then((value) => {
        reads.postMessage([keyOf(read), value]);
        Atomics.add(answered, 0, 1);
        Atomics.notify(answered, 0);
      }, fail);
    });
    const message: JobMessage<Kind> = { kind, input, limits, port, answered };
    worker.postMessage(message, [port]);
    return new Promise<JobReply<Kind>>((resolve) => worker.once('message', resolve));
  };

  try {
    const reply = await untilAborted(run(), ended.signal);
    if ('failure' in reply) throw new HongbaoError(reply.failure.code, reply.failure.message);
    return reply.output;
  } finally {
    clearTimeout(timer);
    ended.abort();
    reads.close();
    void worker.terminate();
  }
}
