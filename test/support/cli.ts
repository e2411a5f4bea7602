import { spawn } from 'node:child_process';
import { builtFile } from '#electron/support/built-files';

/** Starts the built `hongbao` command. `output` grows as it prints; `done` gives the result. */
export function startCli(args, { input = undefined, env = {}, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, builtFile('main/hongbao.cjs'), ...args], {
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
