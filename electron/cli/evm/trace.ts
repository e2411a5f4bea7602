import { basename } from 'node:path';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import type { Fork } from '../../evm/forks';
import { sentTransactionSchema, type SentTransaction } from '../../evm/input/transaction';
import type { TraceJob } from '../../evm/jobs';
import { runTrace } from '../../preview/run-trace';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openChains, openNode } from '../open-chains';
import { checked, jsonIn, readText } from './json-input';

const MAX_FILE_BYTES = 4 * 2 ** 20;

export async function trace(
  context: CommandContext,
  target: { hash: Hex } | { call: string },
  options: NodeFlags & { block?: number; tracer?: string; fork?: Fork },
): Promise<void> {
  const { terminal, signal } = context;
  const asked = 'hash' in target ? target.hash : await readCall(target.call);
  const format = await formatOf(context, options.tracer);
  const chain = await openNode(context, openChains(context), options);

  const { lines, cautions } = await runTrace(chain, asked, { ...options, format, signal });
  terminal.say(...cautions.map((caution) => `! ${caution}`));
  terminal.result(format === 'text' ? undefined : JSON.parse(lines.join('')), lines);
}

async function readCall(path: string): Promise<SentTransaction> {
  const json = jsonIn(await readText(path, MAX_FILE_BYTES), path);
  const call = checked(sentTransactionSchema, json, path);
  const { to, data, input } = call;
  if (to === undefined && (data ?? input) === undefined) {
    throw new HongbaoError('invalid-input', `${path} is not a call: it has no to and no data.`);
  }
  if (data !== undefined && input !== undefined && data !== input) {
    throw new HongbaoError('invalid-input', `${path} has both data and input, and they differ.`);
  }
  return call;
}

async function formatOf({ flags }: CommandContext, path?: string): Promise<TraceJob['format']> {
  if (path === undefined) return flags.json ? 'json' : 'text';
  return { tracer: await readText(path, MAX_FILE_BYTES), fileName: basename(path) };
}
