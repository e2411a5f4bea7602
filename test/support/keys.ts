import { readFileSync, readdirSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createKeyServices } from '#electron/services/keys';
import { HongbaoError } from '#shared/errors';
import { temporaryFolder } from './folders';

/** Started key services on a fresh data folder, with the light KDF. They stop with the test. */
export async function startKeys(options = {}) {
  const dataFolder = options.dataFolder ?? temporaryFolder();
  const keys = createKeyServices({ lightKdf: true, ...options, dataFolder });
  await keys.manager.start();
  onTestFinished(() => keys.manager.stop());
  return { ...keys, dataFolder };
}

/** A user who types these passwords in turn, then gives up. `problems` is what they were told. */
export function typing(passwords, { keepUnlocked = false } = {}) {
  const problems = [];
  const left = [...passwords];
  return {
    problems,
    signal: new AbortController().signal,
    async askPassword(problem) {
      problems.push(problem);
      if (left.length === 0) throw new HongbaoError('cancelled', 'Cancelled.');
      return { password: left.shift(), keepUnlocked };
    },
  };
}

/** Every file of a folder by name, to compare before and after. */
export function contentsOf(folder) {
  if (!existsSync(folder)) return {};
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(
    files.map(({ name }) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
}

export const pathOf = (account) => account.url.replace('keystore://', '');
