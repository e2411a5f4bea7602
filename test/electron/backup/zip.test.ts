import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it, vi } from 'vitest';
import { pack, unpack } from '#electron/backup/zip';

vi.mock('#electron/backup/limits', () => ({
  MAX_ZIP_BYTES: 2000,
  MAX_UNPACKED_BYTES: 5000,
  MAX_ENTRIES: 5,
}));

const files = new Map([
  ['one', 'first'],
  ['two', 'second'],
]);
const entries = unzipSync(pack(files));
const zipWith = (more, options = {}) => Buffer.from(zipSync({ ...entries, ...more }, options));
const numbered = (count, text) =>
  new Map(Array.from({ length: count }, (_, at) => [`${at}`, text]));

describe('a backup’s zip', () => {
  it('opens after being zipped again inside a folder, and gives only the files that it lists', () => {
    const moved = Object.entries(entries).map(([name, bytes]) => [`backup/${name}`, bytes]);
    expect(
      unpack(zipSync({ ...Object.fromEntries(moved), '.DS_Store': new Uint8Array(1) })),
    ).toEqual(files);
  });

  it('is refused if a name could mean two files, or a file is missing', () => {
    const twice = zipWith({ eno: entries.two }, { level: 0 })
      .toString('latin1')
      .replaceAll('eno', 'one');
    expect(() => unpack(Buffer.from(twice, 'latin1'))).toThrow('the same name');
    const SHA256SUMS = Buffer.concat([entries.SHA256SUMS, entries.SHA256SUMS]);
    expect(() => unpack(zipWith({ SHA256SUMS }))).toThrow('one is missing or has changed');
    expect(() => unpack(zipSync({ SHA256SUMS }))).toThrow('one is missing');
    expect(() => unpack(zipWith({ 'c:outside': entries.one }))).toThrow('outside its folder');
  });

  it('is measured by the larger of an entry’s two sizes', () => {
    const zip = Buffer.from(zipSync({ big: new Uint8Array(6000) }, { level: 0 }));
    zip.writeUInt32LE(1, zip.lastIndexOf('PK\x01\x02') + 24);
    expect(() => unpack(zip)).toThrow('unpacked');
  });

  it('is not made if it could not be opened again', () => {
    const noise = Array.from({ length: 1400 }, (_, at) =>
      String.fromCodePoint(0x4e00 + (at ** 3 % 20_011)),
    );
    expect(() => pack(numbered(5, ''))).toThrow('5 files');
    expect(() => pack(numbered(1, ' '.repeat(5000)))).toThrow('unpacked');
    expect(() => pack(numbered(1, noise.join('')))).toThrow(/MiB\.$/);
  });

  it('unzips to files that only their owner can read', () => {
    const zip = Buffer.from(pack(files));
    expect(zip.readUInt16LE(zip.lastIndexOf('PK\x01\x02') + 40)).toBe(0o100600);
  });
});
