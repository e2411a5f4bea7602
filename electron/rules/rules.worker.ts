import { parentPort } from 'node:worker_threads';
import * as z from 'zod';
import { hasCode, toFailure } from '#shared/errors';
import { Engine } from '../sandbox/engine';
import type { Primitive } from '../sandbox/sandbox';
import { HOOKS, TIME_LIMIT_MS, jobSchema, type Job, type Report } from './job';
import { BIG_NUMBER, GLOBALS } from './prelude';

const MEMORY_BYTES = 64 * 2 ** 20;
const MAX_STORAGE_CHARACTERS = 2 ** 20;
const MAX_STORAGE_NAMES = 10_000;
const MAX_PRINTED_LINES = 50;
const MAX_LINE_LENGTH = 500;

const pairSchema = z.tuple([z.string(), z.string()]);
const fromScript = (json: Primitive): unknown => JSON.parse(String(json));

const LIST_FUNCTIONS = `
  Object.keys(globalThis).filter((name) => typeof globalThis[name] === 'function')
    .concat(${HOOKS.map((hook) => `typeof ${hook} === 'function' ? '${hook}' : []`).join()})
    .join()`;

function isOverfull(storage: Map<string, string>): boolean {
  let size = 0;
  for (const [name, value] of storage) size += name.length + value.length;
  return size > MAX_STORAGE_CHARACTERS || storage.size > MAX_STORAGE_NAMES;
}

/** A fresh sandbox, good for one job. */
function prepare(engine: Engine, withBigNumber: boolean) {
  let stored = new Map<string, string>();
  const changes = new Map<string, string>();
  const printed: string[] = [];
  const sandbox = engine.open({
    timeMs: TIME_LIMIT_MS,
    functions: {
      hostGet: (name) => JSON.stringify(stored.get(String(fromScript(name))) ?? ''),
      hostPut(pair) {
        const [name, value] = pairSchema.parse(fromScript(pair));
        // Past the limit nothing more is kept: the job will be stopped for it.
        if (!isOverfull(changes)) changes.set(name, value);
        if (value === '') stored.delete(name);
        else if (changes.has(name)) stored.set(name, value);
        return undefined;
      },
      hostPrint(line) {
        if (printed.length === MAX_PRINTED_LINES) return;
        printed.push(String(fromScript(line)).slice(0, MAX_LINE_LENGTH));
      },
    },
  });
  sandbox.run(GLOBALS);
  if (withBigNumber) sandbox.run(BIG_NUMBER);

  const evaluate = ({ source, call }: Job) => {
    sandbox.run(source, 'rules.js');
    if (!call) return sandbox.run(LIST_FUNCTIONS);
    // Only a string is a verdict, so anything else is marked, lest ['Approve'] pass for one.
    sandbox.run(`function hongbaoCall(json) {
      const result = ${call.hook}(JSON.parse(json));
      if (result === undefined || result === null) return undefined;
      return JSON.stringify(typeof result === 'string' ? result.slice(0, 60) : 'a ' + typeof result);
    }`);
    const json = sandbox.call('hongbaoCall', call.json);
    return json === undefined ? undefined : String(fromScript(json));
  };

  const run = (job: Job): Report => {
    const stopped = (text: string): Report => ({
      ending: 'stopped',
      text,
      changes: new Map(),
      printed,
    });
    let report: Report;
    stored = job.storage;
    try {
      report = { ending: 'returned', text: evaluate(job)?.toString(), changes, printed };
    } catch (error) {
      if (hasCode(error, 'limit-exceeded')) return stopped(error.message);
      report = { ending: 'threw', text: toFailure(error).message, changes, printed };
    }
    const isTooMuch = changes.size > 0 && (isOverfull(changes) || isOverfull(stored));
    return isTooMuch ? stopped('The script was stopped at its limit of storage.') : report;
  };
  return { withBigNumber, run, close: () => sandbox.close() };
}

function serve(engine: Engine): void {
  let ready = prepare(engine, false);
  parentPort?.on('message', (message) => {
    const job = jobSchema.parse(message);
    // Loading the library takes several times as long as all the rest of a call.
    const withBigNumber = job.source.includes('BigNumber');
    if (ready.withBigNumber !== withBigNumber) {
      ready.close();
      ready = prepare(engine, withBigNumber);
    }
    const report = ready.run(job);
    parentPort?.postMessage(report);
    // After a stop the owner ends this worker. Otherwise the next sandbox is made while it signs.
    if (report.ending === 'stopped') return;
    ready.close();
    ready = prepare(engine, withBigNumber);
  });
  parentPort?.postMessage('ready');
}

void Engine.load(MEMORY_BYTES).then(serve);
