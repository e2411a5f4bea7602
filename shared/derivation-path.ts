import { HongbaoError } from './errors';

const HARDENED = 2 ** 31;
const MAX_DEPTH = 10;

export const SCHEME_NAMES = ['standard', 'ledger-live', 'legacy'] as const;
export type PathScheme = (typeof SCHEME_NAMES)[number];

/** Where wallets have put Ethereum accounts. The first two agree at index 0. */
export const PATH_SCHEMES = {
  standard: { name: 'Standard', pathAt: (index: number) => `m/44'/60'/0'/0/${index}` },
  'ledger-live': { name: 'Ledger Live', pathAt: (index: number) => `m/44'/60'/${index}'/0/0` },
  legacy: { name: 'Legacy', pathAt: (index: number) => `m/44'/60'/0'/${index}` },
} satisfies Record<PathScheme, unknown>;

export const DEFAULT_PATH = PATH_SCHEMES.standard.pathAt(0);

/** A path as people type it (`44h/60H/0’/0/1`, stray spaces) in its one canonical spelling. */
export function parsePath(text: string): string {
  const invalid = (why: string) =>
    new HongbaoError(
      'invalid-input',
      `That is not a derivation path like ${DEFAULT_PATH}: ${why}.`,
    );
  const parts = text
    .trim()
    .replace(/^m\s*\//i, '')
    .split('/');
  if (parts.length > MAX_DEPTH) throw invalid(`the limit is ${MAX_DEPTH} levels`);

  const levels = parts.map((part, position) => {
    const [, digits, mark] = /^(\d+)\s*(['’′h])?$/i.exec(part.trim()) ?? [];
    if (digits === undefined) throw invalid(`level ${position + 1} is not a number`);
    if (Number(digits) >= HARDENED) throw invalid(`level ${position + 1} is too large`);
    return `${Number(digits)}${mark ? "'" : ''}`;
  });
  return ['m', ...levels].join('/');
}
