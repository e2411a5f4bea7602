import { HongbaoError } from './errors';

/** In valid JSON: a string with the colon that makes it a key, a number, or a bracket. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|(-?\d[\d.e+-]*)|[[\]{}]/gi;
/** Far past 256 bits, and still quick to work out. */
const MAX_DIGITS = 200;

/** `5.0` and `1e18` are whole numbers; any other literal is NaN, never a rounded neighbour. */
function wholeNumber(literal: string): bigint | number {
  const [mantissa = '', exponent = '0'] = literal.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  const shift = Number(exponent) - fraction.length;
  if (mantissa.length > MAX_DIGITS || Math.abs(shift) > MAX_DIGITS) return NaN;
  const digits = BigInt(whole + fraction);
  const scale = 10n ** BigInt(Math.abs(shift));
  if (shift >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : NaN;
}

/**
 * `JSON.parse` for what will be signed: whole numbers come back as exact `bigint`s, and a
 * repeated key, which readers resolve differently, is refused.
 */
export function parseExactJson(
  text: string,
  { what, maxDepth }: { what: string; maxDepth: number },
): unknown {
  try {
    JSON.parse(text);
  } catch (cause) {
    const position = /position (\d+)/.exec(String(cause))?.[1];
    const line = position && ` at line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new HongbaoError('invalid-input', `${what} is not valid JSON${line ?? ''}.`, { cause });
  }

  const numbers: (bigint | number)[] = [];
  const openKeys: Set<unknown>[] = [];
  const indexed = text.replace(TOKEN, (token, string?: string, colon?: string, number?: string) => {
    if (number) return String(numbers.push(wholeNumber(number)) - 1);
    if (string && colon) {
      const key: unknown = JSON.parse(string);
      if (openKeys.at(-1)?.has(key)) {
        throw new HongbaoError('invalid-input', `${what} repeats the key ${string.slice(0, 60)}.`);
      }
      openKeys.at(-1)?.add(key);
    } else if (token === ']' || token === '}') {
      openKeys.pop();
    } else if (!string && openKeys.push(new Set()) > maxDepth) {
      const message = `${what} is over the limit of ${maxDepth} levels of nesting.`;
      throw new HongbaoError('limit-exceeded', message);
    }
    return token;
  });
  return JSON.parse(indexed, (_key, value: unknown) =>
    typeof value === 'number' ? numbers[value] : value,
  );
}
