import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createKeyServices } from '#electron/services/keys';
import { HongbaoError } from '#shared/errors';
import { runCli } from './cli';
import { temporaryFolder } from './folders';

export { PHRASE, cheapKeyFile, phraseNode } from './key-files';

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

export function saveFile(content, name = 'file', folder = temporaryFolder()) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The built command on a data folder of its own. `passwords` become the password file. */
export function commandLine(dataFolder = temporaryFolder()) {
  const flags = (passwords) => [
    ...['--datadir', dataFolder, '--lightkdf'],
    ...(passwords === undefined ? [] : ['--password', saveFile(passwords)]),
  ];
  const run = (args, passwords, options) => runCli([...args, ...flags(passwords)], options);
  const json = async (args, passwords) => {
    const { status, stdout, stderr } = await run([...args, '--json'], passwords);
    if (status !== 0) throw new Error(stderr);
    return JSON.parse(stdout);
  };
  return { dataFolder, keyFolder: join(dataFolder, 'keystore'), flags, run, json };
}
