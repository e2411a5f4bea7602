import { formatAmount, type Currency } from './amount';
import { HongbaoError } from './errors';

const MAX_LENGTH = 100;
const MAX_UINT256 = 2n ** 256n - 1n;

function invalid(why: string): HongbaoError {
  return new HongbaoError('invalid-input', why);
}

function toUnits(whole: string, fraction: string, { symbol, decimals }: Currency): bigint {
  const digits = fraction.replace(/0+$/, '');
  if (digits.length > decimals) throw invalid(`${symbol} has only ${decimals} decimal places.`);
  const amount = BigInt(whole + digits.padEnd(decimals, '0'));
  if (amount > MAX_UINT256) throw invalid('That amount is too large.');
  return amount;
}

/** Arabic and Persian digits and marks as plain ones, less the unseen characters that pasting brings. */
function plainText(typed: string): string {
  return typed
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[’٬]/g, "'")
    .replaceAll('٫', '.')
    .trim();
}

/** Digits in threes (or India's twos) under one separator, without the separators. */
function ungroup(text: string, decimalMark?: string): string | undefined {
  if (/^\d*$/.test(text)) return text;
  const separator = /^[1-9]\d{0,2}([.,' _])(?:\d{3}\1|\d{2}\1)*\d{3}$/.exec(text)?.[1];
  return separator && separator !== decimalMark ? text.replaceAll(separator, '') : undefined;
}

/**
 * What an amount as people type it can mean: `1,5`, `1 000.5`, `.25 ETH`. Two readings, as `1,000`
 * has, are for the user to choose between.
 */
export function readAmount(typed: string, currency: Currency): [bigint] | [bigint, bigint] {
  if (typed.length > MAX_LENGTH) throw invalid('That amount is too long.');
  // NFKC turns full-width digits and no-break spaces into plain ones, but also ² into 2.
  if (/\p{No}/u.test(typed)) throw invalid('Type an amount with plain digits, such as 1.5.');
  let text = plainText(typed);
  // A token names itself, and one called ".5" must not take that off the number.
  const { symbol } = currency;
  if (/^\p{L}/u.test(symbol) && text.slice(-symbol.length).toUpperCase() === symbol.toUpperCase()) {
    text = text.slice(0, -symbol.length).trim();
  }
  if (/^[-−]/.test(text)) throw invalid('An amount cannot be negative.');

  // A point is this app's own decimal mark, so it is doubted only where a zero would be pointless.
  if (/^[1-9]\d{0,2}(,\d{3}|\.\d\d0)$/.test(text)) {
    const [whole = '', rest = ''] = text.split(/[.,]/);
    const thousands = toUnits(whole + rest, '', currency);
    if (rest.replace(/0+$/, '').length <= currency.decimals)
      return [toUnits(whole, rest, currency), thousands];
    // Taking the only reading that fits would turn a slip into a thousand times the amount.
    throw invalid(
      `${symbol} has only ${currency.decimals} decimal places. If you mean ${whole}${rest}, type that.`,
    );
  }

  const [, grouped, mark, fraction = ''] = /^(.*)([.,])(\d*)$/.exec(text) ?? [];
  const whole = grouped === undefined ? undefined : ungroup(grouped, mark);
  if (whole !== undefined && whole + fraction !== '') return [toUnits(whole, fraction, currency)];
  const integer = ungroup(text);
  if (integer) return [toUnits(integer, '', currency)];
  throw invalid('That is not an amount. Type a number such as 1.5 or 1,5.');
}

/** For where nobody can be asked: an ambiguous amount is refused, with both ways to write it. */
export function parseAmount(typed: string, currency: Currency): bigint {
  const [first, second] = readAmount(typed, currency);
  if (second === undefined) return first;
  const [small, large] = [first, second].map((each) =>
    formatAmount(each, currency).replace(',', ''),
  );
  throw invalid(
    `Does ${typed.trim()} mean ${small ?? ''} or ${large ?? ''}? Write it one of those ways.`,
  );
}
