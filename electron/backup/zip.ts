// A zip whose every file is listed, with its hash, in SHA256SUMS. fflate does not check CRCs.
import { createHash } from 'node:crypto';
import { unzipSync, zipSync, type UnzipFileInfo } from 'fflate';
import { HongbaoError } from '#shared/errors';
import { MAX_ENTRIES, MAX_UNPACKED_BYTES, MAX_ZIP_BYTES } from './limits';

const SUMS = 'SHA256SUMS';
const UNIX = 3;
const PRIVATE_FILE = (0o100600 << 16) >>> 0;

/** Text by file name. */
export type Files = Map<string, string>;

const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');
const damaged = (why: string) => new HongbaoError('damaged', `The backup is damaged: ${why}.`);
const overLimit = (limit: string) =>
  new HongbaoError('limit-exceeded', `The backup is over the limit of ${limit}.`);

function limitGuard() {
  let [entries, bytes] = [0, 0];
  return (size: number) => {
    if (++entries > MAX_ENTRIES) throw overLimit(`${MAX_ENTRIES} files`);
    bytes += size;
    if (bytes > MAX_UNPACKED_BYTES) throw overLimit(`${MAX_UNPACKED_BYTES / 2 ** 20} MiB unpacked`);
  };
}

export function pack(files: Files): Uint8Array {
  const entries = [...files].map(([name, text]) => [name, Buffer.from(text)] as const);
  const sums = entries.map(([name, bytes]) => `${sha256(bytes)}  ${name}\n`).join('');
  entries.push([SUMS, Buffer.from(sums)]);
  const count = limitGuard();
  for (const [, bytes] of entries) count(bytes.length);
  const zip = zipSync(Object.fromEntries(entries), { os: UNIX, attrs: PRIVATE_FILE });
  if (zip.length > MAX_ZIP_BYTES) throw overLimit(`${MAX_ZIP_BYTES / 2 ** 20} MiB`);
  return zip;
}

function inflate(zip: Uint8Array) {
  const count = limitGuard();
  const names = new Set<string>();
  const vet = ({ name, size, originalSize }: UnzipFileInfo) => {
    count(Math.max(size, originalSize));
    if (/^[/\\]|^[a-z]:|(^|[/\\])\.\.([/\\]|$)/i.test(name)) {
      throw damaged('one of its files would land outside its folder');
    }
    if (names.has(name)) throw damaged('two of its files have the same name');
    names.add(name);
    return false;
  };
  try {
    // The first pass unpacks nothing, so that a refusal is quick.
    unzipSync(zip, { filter: vet });
    return new Map(Object.entries(unzipSync(zip)));
  } catch (error) {
    throw error instanceof HongbaoError ? error : damaged('it is cut short, or is not a zip file');
  }
}

/** The files that SHA256SUMS lists. Others, such as those that macOS adds, are ignored. */
export function unpack(zip: Uint8Array): Files {
  if (zip.length === 0) throw new HongbaoError('damaged', 'The backup is empty.');
  const entries = inflate(zip);
  // Someone who unzips a backup and zips it again gets it inside one more folder.
  const sumsName = [...entries.keys()].find((name) => name.split('/').at(-1) === SUMS) ?? SUMS;
  const sums = entries.get(sumsName);
  if (!sums) throw new HongbaoError('unsupported', 'This zip file is not a Hongbao backup.');

  const files: Files = new Map();
  const decoder = new TextDecoder();
  for (const line of decoder.decode(sums).trim().split(/\r?\n/)) {
    const name = line.slice(66);
    const bytes = entries.get(sumsName.slice(0, -SUMS.length) + name);
    if (!bytes || files.has(name) || sha256(bytes) !== line.slice(0, 64)) {
      throw damaged(`${name.slice(0, 200)} is missing or has changed`);
    }
    files.set(name, decoder.decode(bytes));
  }
  return files;
}
