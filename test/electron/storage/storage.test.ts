import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { writeDurably } from '#electron/storage/files';
import { StoredFile } from '#electron/storage/stored-file';
import { StoredFormat } from '#electron/storage/stored-format';
import { temporaryFolder } from '#test/support/folders';

const counter = (path) =>
  new StoredFile(path, new StoredFormat(1, z.object({ count: z.int() })), { count: 0 });

describe('a stored file', () => {
  it('is private, carries its version, and loses no change made beside another', async () => {
    const path = join(temporaryFolder(), 'inner/counter.json');
    await Promise.all(
      Array.from({ length: 12 }, () => counter(path).update(({ count }) => ({ count: count + 1 }))),
    );
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ version: 1, count: 12 });
    expect([path, join(path, '..')].map((each) => statSync(each).mode & 0o777)).toEqual([
      0o600, 0o700,
    ]);
  });

  it('is refused, and left as it is, when a newer version wrote it', async () => {
    const path = join(temporaryFolder(), 'counter.json');
    writeFileSync(path, '{"version":2,"total":5}');
    await expect(counter(path).update(() => ({ count: 1 }))).rejects.toMatchObject({
      code: 'newer-version',
    });
    expect(readFileSync(path, 'utf8')).toBe('{"version":2,"total":5}');
  });

  it('keeps its old content when the new fails its check', async () => {
    const folder = temporaryFolder();
    const path = join(folder, 'file');
    await writeDurably(path, 'old');
    await expect(writeDurably(path, 'new', () => Promise.reject(new Error('no')))).rejects.toThrow(
      'Could not write',
    );
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['file'], 'old']);
  });
});
