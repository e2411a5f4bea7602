import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { builtFile } from '#electron/support/built-files';

/**
 * Starts the built `hongbao` command, or that of the checkout at `build`. `output` grows as it
 * prints; `done` gives the result. `within` is a command to run it under.
 */
export function startCli(
  args,
  { input = undefined, env = {}, nodeArgs = [], build = builtFile('..'), within = [] } = {},
) {
  const command = join(build, 'out/main/hongbao.cjs');
  const [program, ...rest] = [...within, process.execPath, ...nodeArgs, command, ...args];
  const child = spawn(program, rest, {
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {});
  if (input !== undefined) child.stdin.end(input);
  const done = new Promise((resolve) => {
    child.on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, output, done };
}

/** Runs the built `hongbao` command to its end: `{ status, stdout, stderr }`. */
export const runCli = (args, options = {}) => startCli(args, { input: '', ...options }).done;
