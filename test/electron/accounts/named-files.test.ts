import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { assertReplaceable, writeOutput } from '#electron/accounts/named-files';
import { openGameStore } from '#electron/services/games';
import { encodeTranscript } from '#shared/game/transcript';
import { temporaryFolder } from '#test/support/folders';
import { honestGame } from '#test/support/games';
import { PHRASE, cheapKeyFile, commandLine, saveFile } from '#test/support/keys';

const key = cheapKeyFile('pw');
const game = honestGame();
const transcript = encodeTranscript(game.domain, game.messages);
const zip = zipSync({ SHA256SUMS: new Uint8Array(1) });

describe('a file that the user names for output', () => {
  it.each([
    ['a key file', key.text, 'holds a key'],
    [
      'a damaged key file in UTF-16',
      Buffer.from(`\ufeff${key.text.slice(0, -9)}`, 'utf16le'),
      'holds a key',
    ],
    ['a bare key', key.privateKey, 'holds a key'],
    ['a recovery phrase', PHRASE, 'holds a key'],
    ['a backup', zip, 'may be a backup'],
    ['a stored file', JSON.stringify({ version: 1, keys: [] }, null, 2), 'Hongbao’s own files'],
  ])('is left alone if it is %s, or a link to one', async (_what, content, why) => {
    const [file, link] = [saveFile(content), join(temporaryFolder(), 'link')];
    symlinkSync(file, link);
    for (const path of [file, link]) await expect(writeOutput(path, 'new')).rejects.toThrow(why);
    expect(readFileSync(file)).toEqual(Buffer.from(content));
  });

  it.each(['', 'notes', transcript, key.address, '{"version": "1.0"}'])(
    'is replaced if it is anything else (%#)',
    async (content) => {
      const file = saveFile(content);
      await writeOutput(file, 'new');
      expect(readFileSync(file, 'utf8')).toBe('new');
    },
  );

  it('gives way to a newer backup, or to a newer export of the same key', async () => {
    await assertReplaceable(saveFile(zip), 'backup');
    await assertReplaceable(saveFile(key.text), { keyOf: key.address });
    await expect(assertReplaceable(saveFile(zip), { keyOf: key.address })).rejects.toThrow(
      'backup',
    );
  });

  it('is checked by every command that writes one', async () => {
    const { run, dataFolder, keyFolder } = commandLine();
    const own = cheapKeyFile('pw');
    saveFile(own.text, 'key', keyFolder);
    const { id } = await openGameStore(dataFolder).import(Buffer.from(transcript.slice(2), 'hex'));
    const env = { currentCoinbase: key.address, currentGasLimit: '1', currentNumber: '1' };
    const input = JSON.stringify({
      alloc: {},
      env: { ...env, currentTimestamp: '1', currentDifficulty: '1' },
    });
    const piped = ['alloc', 'env', 'txs'].flatMap((part) => [`--input.${part}`, 'stdin']);
    const file = saveFile(key.text);
    for (const args of [
      ['game', 'export', id, file],
      ['game', 'play', '--practice', '--transcript', file],
      ['account', 'export', own.address, file, '--overwrite'],
      ['backup', 'create', file, '--overwrite'],
      [
        't8n',
        ...piped,
        '--state.fork',
        'Berlin',
        '--output.result',
        'stdout',
        '--output.alloc',
        file,
      ],
      ['signer', '--auditlog', file],
    ]) {
      expect(await run(args, 'pw\npw\n', { input }), args.join(' ')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(`${file} holds a key`),
      });
    }
    expect(readFileSync(file, 'utf8')).toBe(key.text);
  });
});
