import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { looksLike, readAddress } from '#shared/address-input';
import { ETH, formatNumber } from '#shared/amount';
import { parseAmount, readAmount } from '#shared/amount-input';

const CENTS = { symbol: 'EUR', decimals: 2 };
const readings = (text, currency = ETH) =>
  readAmount(text, currency).map((each) => formatNumber(each, currency).replaceAll(',', ''));

describe('an amount as typed', () => {
  it.each([
    ...['1,5', '1.5', ' 1.50 eth ', '１．５', '١٫٥', '۱٫۵', '\u200e1.5\u200b', '01,5'].map(
      (text) => [text, '1.5'],
    ),
    ...['1 234,5', '1,234.5', '1.234,5', '1’234.5', '1\u202f234,5', '1234,500'].map((text) => [
      text,
      '1234.5',
    ]),
    ...['1,000,000', '1.000.000', '10,00,000', '1_000_000'].map((text) => [text, '1000000']),
    ['.25', '0.25'],
    ['0,500', '0.5'],
    ['1.234', '1.234'],
    ['0.000000000000000001', '0.000000000000000001'],
  ])('reads %s as %s', (text, meaning) => expect(readings(text)).toEqual([meaning]));

  it('gives both readings of what is ambiguous, and never picks one', () => {
    expect(readings('1,000')).toEqual(['1', '1000']);
    expect(readings('12.500')).toEqual(['12.5', '12500']);
    expect(() => parseAmount('1,000', ETH)).toThrow('Does 1,000 mean 1 ETH or 1000 ETH?');
    expect(() => readAmount('1,234', CENTS)).toThrow('If you mean 1234, type that.');
  });

  it.each([
    '',
    '.',
    '-1',
    '1e3',
    '0x10',
    '1,2,3',
    '1.2.3',
    '1 5',
    '2²',
    '1 PKT',
    'NaN',
    '9'.repeat(61),
    '0.0000000000000000001',
  ])('refuses "%s"', (text) =>
    expect(() => readAmount(text, ETH)).toThrow(expect.objectContaining({ code: 'invalid-input' })),
  );

  it('lets no token’s symbol eat the digits', () => {
    expect(readings('1.5', { symbol: '.5', decimals: 2 })).toEqual(['1.5']);
  });

  it('reads back whatever the app writes into the field, in one way only', () => {
    const amounts = fc.tuple(fc.bigInt(0n, 10n ** 7n), fc.nat(30), fc.nat(36));
    const property = fc.property(amounts, ([digits, zeros, decimals]) => {
      const [amount, currency] = [digits * 10n ** BigInt(zeros), { symbol: 'T', decimals }];
      const text = formatNumber(amount, currency).replaceAll(',', '');
      expect(readAmount(text, currency)).toEqual([amount]);
    });
    fc.assert(property, { seed: 5, numRuns: 2000 });
  });
});

describe('an address as pasted', () => {
  // One of EIP-55's examples.
  const address = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed';

  it.each([
    ` ${address}\r\n`,
    address.slice(2),
    `ethereum:${address}`,
    address.replace('F3E', 'F3 \u200bE'),
  ])('reads %j', (text) => expect(readAddress(text)).toEqual({ address, hasChecksum: true }));

  it('notes a missing checksum', () => {
    for (const text of [address.toLowerCase(), address.toUpperCase()])
      expect(readAddress(text)).toEqual({ address, hasChecksum: false });
  });

  it.each([
    [address.replace('6053', '6054'), 'checksum'],
    [address.slice(0, -1), 'this has 39'],
    [address.replace('0', 'O'), 'only the digits'],
    ['someone.eth', 'Names'],
    [`ethereum:${address}/transfer?address=${address}`, 'payment link'],
  ])('refuses %s', (text, why) => expect(() => readAddress(text)).toThrow(why));

  it('looks like another when six digits at their ends agree', () => {
    const forged = (head, tail) =>
      address.slice(0, 2 + head) + '7'.repeat(40 - head - tail) + address.slice(42 - tail);
    const alike = [
      [3, 3],
      [0, 6],
      [6, 0],
      [3, 2],
    ].map((ends) => looksLike(address, forged(...ends)));
    expect(alike).toEqual([true, true, true, false]);
    expect(looksLike(address, address.toLowerCase())).toBe(false);
  });
});
