import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { jsonLog, type Log } from '../support/log';

const MAX_BYTES = 2 ** 20;

export function logFileIn(dataFolder: string): string {
  return join(dataFolder, 'logs', 'hongbao.log');
}

/** Written at once, so that the last line before a crash is there. One older file is kept. */
export function fileLog(path: string): Log {
  return jsonLog((line) => {
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
      if (size + line.length > MAX_BYTES) renameSync(path, `${path}.1`);
      appendFileSync(path, line, { mode: 0o600 });
    } catch {
      // A full disk must not turn a line of log into a failed game.
      process.stderr.write(line);
    }
  });
}
