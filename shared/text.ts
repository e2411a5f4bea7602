import { HongbaoError } from './errors';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // With no byte-order mark, UTF-16 shows by the zero half of its first ASCII character.
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return 'utf-8';
}

/** A file's text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, what = 'The file'): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new HongbaoError('damaged', `${what} is damaged, or is not UTF-8 or UTF-16 text.`);
  }
}

/** Spells out control and direction characters, so that outside text cannot fake its context. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u200b\u2028\u2029\ufeff]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** For a peer's words about a request, which may quote a secret from it. */
export function withoutLongHex(text: string): string {
  return text.replace(/(0x)?[0-9a-f]{64,}/gi, '…');
}

/** "0x1234…abcd" */
export function shorten(hex: string): string {
  return `${hex.slice(0, 6)}…${hex.slice(-4)}`;
}

/** "15 minutes", in the largest unit that the duration holds at least twice or exactly once. */
export function formatDuration(seconds: number): string {
  const units = [['day', 86_400] as const, ['hour', 3600] as const, ['minute', 60] as const];
  const [unit, size] = units.find(([, size]) => seconds >= 2 * size || seconds === size) ?? [
    'second',
    1,
  ];
  return counted(Math.floor(seconds / size), unit);
}

export function formatMoment(time: string | number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** "1 key file", "10,000 key files" */
export function counted(count: number, thing: string): string {
  return `${count.toLocaleString('en-US')} ${thing}${count === 1 ? '' : 's'}`;
}
