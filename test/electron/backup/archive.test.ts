import { existsSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { packArchive, readArchive } from '#electron/backup/archive';
import { sealItems } from '#electron/backup/contents';
import { MAX_ZIP_BYTES } from '#electron/backup/limits';
import { pack } from '#electron/backup/zip';
import { createBackupService } from '#electron/services/backup';
import { temporaryFolder } from '#test/support/folders';
import { saveFile, startKeys } from '#test/support/keys';

vi.mock('#electron/backup/archive', { spy: true });
vi.mock('#electron/backup/contents', { spy: true });

describe('reading a backup', () => {
  it('stops at the limits of size and time', async () => {
    const zip = saveFile(pack(new Map([['one', '']])));
    const timeout = vi.spyOn(AbortSignal, 'timeout').mockReturnValueOnce(AbortSignal.abort());
    onTestFinished(() => timeout.mockRestore());
    await expect(readArchive(zip)).rejects.toThrow('did not unpack within the limit');
    truncateSync(zip, MAX_ZIP_BYTES + 1);
    await expect(readArchive(zip)).rejects.toThrow('larger than the limit of 128 MiB');
  });
});

describe('a backup that Hongbao itself got wrong', () => {
  it.each([
    [
      'lacks a file',
      () =>
        vi
          .mocked(packArchive)
          .mockImplementationOnce(async (files) => pack(new Map([...files].slice(1)))),
      'did not read back',
    ],
    [
      'does not open with its password',
      () =>
        vi
          .mocked(sealItems)
          .mockImplementationOnce((items, _password, encryption) =>
            sealItems(items, 'another', encryption),
          ),
      /password/i,
    ],
  ])('gets no name and covers no account, if it %s', async (_what, spoil, cause) => {
    const keys = await startKeys();
    await keys.keystore.create('pw');
    const backups = createBackupService({ ...keys, keys, sections: [] });
    const zip = join(temporaryFolder(), 'backup.zip');
    spoil();
    await expect(backups.create(zip, 'pw')).rejects.toThrow(cause);
    expect([existsSync(zip), await backups.status()]).toEqual([false, {}]);
  });
});
