import { HongbaoError } from '#shared/errors';
import type { ImportInput } from '#shared/keys/import';
import { assertKeySized } from '#shared/keys/limits';
import { decodeText } from '#shared/text';
import { readEtherCamp } from '../keystore/formats/ethercamp';
import { readExtendedKey } from '../keystore/formats/extended-key';
import { readKryptoKit } from '../keystore/formats/kryptokit';
import { unwrap } from '../keystore/formats/lenient-json';
import { readMyEtherWallet, readSaltedKey } from '../keystore/formats/myetherwallet';
import { readPhrase } from '../keystore/formats/phrase';
import { readPresale } from '../keystore/formats/presale';
import { readAddress, readPublicKey } from '../keystore/formats/public';
import { readQuorum } from '../keystore/formats/quorum';
import { readRawKey } from '../keystore/formats/raw-key';
import { encryptedSource, type Source } from '../keystore/formats/source';
import { readStoredKey, requireFields } from '../keystore/formats/stored-key';

const NAMED_READERS = { kryptokit: readKryptoKit, ethercamp: readEtherCamp, quorum: readQuorum };

export function textOf({ content }: ImportInput): string {
  assertKeySized(content.length);
  if (typeof content === 'string') return content.replace(/^\ufeff/, '');
  if (Buffer.from(content.subarray(0, 4)).toString('latin1') === 'PK\x03\x04') {
    throw new HongbaoError('unsupported', 'That is a zip file. If it is a backup, restore it.');
  }
  return decodeText(content);
}

function readJson(text: string): Source {
  const fields = requireFields(text);
  const older = 'crypto' in fields ? undefined : (readPresale(fields) ?? readMyEtherWallet(fields));
  if (older) return older;
  const file = readStoredKey(fields);
  return { ...encryptedSource(file.format, file), label: file.name };
}

function readHex(token: string): Source | undefined {
  const digits = /^(?:0x)?([0-9a-f]{16,})$/i.exec(token)?.[1];
  if (digits === undefined) return undefined;
  const source = readRawKey(digits) ?? readPublicKey(digits);
  if (source) return source;
  const message = `The key is damaged: it has ${digits.length} hex digits, and a private key has 64.`;
  throw new HongbaoError('damaged', message);
}

/** Tells the format from the content, and refuses what is wrong before any password is asked for. */
export function recognise(input: ImportInput): Source {
  const raw = textOf(input);
  const text = unwrap(raw);
  if (text === '') throw new HongbaoError('damaged', 'There is nothing to import: it is empty.');
  // In a brain wallet's passphrase every space counts, but not the line ends that a file adds.
  if (input.format)
    return NAMED_READERS[input.format](raw.match(/[^\r\n](.*[^\r\n])?/s)?.[0] ?? '');
  if (/^"?\{/.test(text)) return readJson(text);

  // Mail programs and printers break long keys across lines.
  const token = text.replace(/[\s\p{Cf}'"‘’“”]/gu, '');
  const source =
    readAddress(token) ??
    readHex(token) ??
    readExtendedKey(token) ??
    readSaltedKey(token) ??
    readPhrase(text);
  if (source) return source;
  const known = 'key file, private key, recovery phrase, extended key, address or public key';
  throw new HongbaoError('unsupported', `This format is unsupported: it is no ${known}.`);
}
