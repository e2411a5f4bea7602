import { resolve } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { decodeText } from '#shared/text';
import { writeOutput } from '../../accounts/named-files';
import type { Fork } from '../../evm/forks';
import { bytes } from '../../evm/input/fields';
import { allocSchema, batchSchema, envSchema } from '../../evm/input/transition';
import type { JobOutputs } from '../../evm/jobs';
import { COMMAND_LIMITS } from '../../evm/limits';
import { runJob } from '../../evm/run-job';
import { untilAborted } from '../../support/abort';
import { readUpTo } from '../../support/streams';
import type { CommandContext } from '../context';
import { checked, jsonIn, readText } from './json-input';

const MAX_INPUT_MIB = 64;

interface Options {
  'input.alloc': string;
  'input.env': string;
  'input.txs': string;
  'output.alloc': string;
  'output.result': string;
  'output.body'?: string;
  'output.basedir': string;
  'state.fork': Fork;
  'state.chainid': number;
  'state.reward': string;
}

export async function t8n(context: CommandContext, options: Options): Promise<void> {
  const { signal } = context;
  const reward = BigInt(options['state.reward']);
  const input = {
    ...(await readInputs(options, signal)),
    fork: options['state.fork'],
    chainId: BigInt(options['state.chainid']),
    reward: reward < 0n ? undefined : reward,
  };
  const output = await runJob('t8n', { limits: COMMAND_LIMITS, signal }, () => ({ input }));
  await writeOutputs(context, options, output);
}

async function readInputs(options: Options, signal: AbortSignal) {
  const names = [options['input.alloc'], options['input.env'], options['input.txs']];
  const piped = names.includes('stdin') ? await readStdin(signal) : {};
  const text = (path: string) => readText(path, MAX_INPUT_MIB * 2 ** 20);

  const read = async <T>(part: 'alloc' | 'env', schema: z.ZodType<T>) => {
    const path = options[`input.${part}`];
    if (path === 'stdin') return checked(schema, piped[part], `The ${part} on stdin`);
    return checked(schema, jsonIn(await text(path), path), path);
  };
  const readBatch = async (path: string) => {
    if (path === 'stdin') return batchIn(piped.txsRlp ?? piped.txs ?? [], 'The batch on stdin');
    // geth wants RLP in quotes, which whoever pastes it tends to leave out.
    const content = (await text(path)).trim();
    return batchIn(/^0x/i.test(content) ? content : jsonIn(content, path), path);
  };
  return {
    alloc: await read('alloc', allocSchema),
    env: await read('env', envSchema),
    batch: await readBatch(options['input.txs']),
  };
}

function batchIn(value: unknown, source: string) {
  return typeof value === 'string'
    ? checked(bytes, value, source)
    : checked(batchSchema, value, source);
}

async function readStdin(signal: AbortSignal): Promise<Record<string, unknown>> {
  const reading = readUpTo(process.stdin, MAX_INPUT_MIB * 2 ** 20);
  const content = await untilAborted(reading, signal).finally(() => process.stdin.destroy());
  if (!content) {
    const message = `stdin is larger than the limit of ${MAX_INPUT_MIB} MiB.`;
    throw new HongbaoError('limit-exceeded', message);
  }
  const value = jsonIn(decodeText(content, 'stdin'), 'stdin');
  return checked(z.record(z.string(), z.unknown()), value, 'stdin');
}

/** Whatever is sent to one stream goes out as one object, keyed by part. */
async function writeOutputs(
  { terminal, flags }: CommandContext,
  options: Options,
  output: JobOutputs['t8n'],
): Promise<void> {
  const streams: Record<'stdout' | 'stderr', Record<string, unknown>> = { stdout: {}, stderr: {} };
  const pretty = (value: unknown) => JSON.stringify(value, null, 2);
  for (const part of ['alloc', 'result', 'body'] as const) {
    const name = options[`output.${part}`];
    if (name === 'stdout' || name === 'stderr') {
      streams[name][part] = output[part];
    } else if (name) {
      const path = resolve(options['output.basedir'], name);
      await writeOutput(path, `${pretty(output[part])}\n`);
      if (options['output.result'] !== 'stderr') terminal.say(`Wrote ${path}`);
    }
  }
  const { stdout, stderr } = streams;
  if (Object.keys(stderr).length > 0) process.stderr.write(`${pretty(stderr)}\n`);
  if (flags.json || Object.keys(stdout).length > 0) {
    terminal.result(stdout, pretty(stdout).split('\n'));
  }
}
