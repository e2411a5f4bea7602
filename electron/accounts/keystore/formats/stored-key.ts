import { HongbaoError } from '#shared/errors';
import { isObject } from '#shared/objects';
import { damagedFile } from './fields';
import type { StoredKeyFile } from './key-file';
import { parseFields, type Fields } from './lenient-json';
import { readV1 } from './v1';
import { readV3 } from './v3';

export function requireFields(text: string): Fields {
  if (text.trim() === '') throw new HongbaoError('damaged', 'The key file is empty.');
  const fields = parseFields(text);
  if (!fields) throw damagedFile('it is cut short, or is not JSON');
  return fields;
}

/** A file of the Web3 Secret Storage family, by its version. */
export function readStoredKey(fields: Fields): StoredKeyFile {
  const { version, crypto } = fields;
  const number = typeof version === 'string' || typeof version === 'number' ? +version : undefined;
  const unsupported = (message: string) => new HongbaoError('unsupported', message);
  if (number === 2 || isObject(fields.encseed)) {
    throw unsupported('Version 2 files (the early C++ client, lightwallet) are unsupported.');
  }
  if (number === 1) return readV1(fields);
  if (number === 3 || (number === undefined && crypto)) return readV3(fields);
  if (number === undefined || !crypto) {
    throw unsupported('This JSON is unsupported: it is not an encrypted key file.');
  }
  throw unsupported(`Version ${number} key files are unsupported. Versions 1 and 3 open.`);
}

export function parseStoredKey(text: string): StoredKeyFile {
  return readStoredKey(requireFields(text));
}
