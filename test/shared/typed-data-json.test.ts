import { readFileSync, readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hashTypedData } from '#shared/typed-data';
import { MAX_TYPED_DATA_BYTES, parseTypedData, parseTypedDataJson } from '#shared/typed-data-json';
import { noVectors, vectorCases, vectorPath } from '#test/support/vectors';

/** Typed data with one field, whose value is given as JSON text. */
const json = (type, literal, types = {}) =>
  JSON.stringify({
    types: { Note: [{ name: 'body', type }], ...types },
    primaryType: 'Note',
    domain: { chainId: 1, name: 'a "5": [' },
    message: { body: '?' },
  }).replace('"?"', () => literal);
const body = (...args) => parseTypedDataJson(json(...args)).message.body;

describe.skipIf(noVectors)('typed-data vectors', () => {
  it('hash to their digests', () => {
    for (const { data, digest, ...rest } of vectorCases('typed-data/digests.json')) {
      const parsed = parseTypedDataJson(JSON.stringify({ ...rest, message: data }));
      expect(hashTypedData(parsed).digest, rest.name).toBe(digest);
    }
  });

  it('are refused where they must be, and not merely for an address’s checksum', () => {
    for (const file of readdirSync(vectorPath('typed-data/refuse'))) {
      const text = readFileSync(vectorPath(`typed-data/refuse/${file}`), 'utf8');
      const lowered = text.replace(/0x[\da-f]{40}/gi, (address) => address.toLowerCase());
      expect(() => parseTypedDataJson(text), file).toThrow(/^The typed data is not valid/);
      expect(() => parseTypedDataJson(lowered), file).toThrow(/^The typed data is not valid/);
    }
  });
});

describe('typed-data JSON', () => {
  it('keeps every digit of an integer, in quotes or not', () => {
    const property = fc.property(fc.bigInt(-(2n ** 255n), 2n ** 255n - 1n), (value) => {
      expect([body('int256', `${value}`), body('int256', `"${value}"`)]).toEqual([value, value]);
    });
    fc.assert(property, { seed: 712 });
    expect(['5.0', '25e18', '1.5E1', '"0xff"'].map((text) => body('uint256', text))).toEqual([
      5n,
      25n * 10n ** 18n,
      15n,
      255n,
    ]);
  });

  it('refuses a number that has already lost digits', () => {
    const value = JSON.parse(json('uint256', '9007199254740993'));
    expect(() => parseTypedData(value)).toThrow(/write it in quotes/);
  });

  it('supplies the domain’s type in the standard order, and drops unused types', () => {
    const { types, domain } = parseTypedDataJson(json('bool', 'true', { Spare: [] }));
    expect(Object.keys(types)).toEqual(['EIP712Domain', 'Note']);
    expect(Object.entries(domain)).toEqual([
      ['name', 'a "5": ['],
      ['chainId', 1n],
    ]);
  });

  it.each([
    ['uint256', '1.0000000000000000001', /message\.body is not a whole number/],
    ['uint256', '1e999999999', /not a whole number/],
    ['uint256', '""', /not a whole number/],
    ['uint8', '-1', /does not fit in uint8/],
    ['int8', '128', /does not fit in int8/],
    ['uint', '1', /"uint" is not defined/],
    ['bool', '"false"', /is no bool/],
    ['string', '5', /is no string/],
    ['string', '"\\ud800"', /half a character/],
    ['bytes2', '"0x01"', /expected 2 bytes/],
    ['address', '"0xF39Fd6e51aad88F6F4ce6aB8827279cffFb92266"', /checksum/],
    ['bool[2]', '[true]', /needs 2/],
    ['Note[]', '[]', /Note contains itself/],
    ['constructor', '{}', /not defined/],
    ['bool', 'true, "__proto__": 1', /__proto__ is no field/],
    ['bool', 'true, "b\\u006fdy": false', /repeats the key/],
    ['bool', 'true,\n', /not valid JSON at line 2/],
  ])('refuses %s given as %s', (type, literal, cause) => {
    expect(() => body(type, literal)).toThrow(cause);
  });

  it('refuses what is too large, too deep or too tangled', () => {
    const later = (index) =>
      Array.from({ length: 24 - index }, (_, step) => ({
        name: `f${step}`,
        type: `T${index + step + 1}[]`,
      }));
    const tangle = Object.fromEntries(Array.from({ length: 25 }, (_, i) => [`T${i}`, later(i)]));
    expect(() => body('T0[]', '[]', tangle)).toThrow(/fields in its expanded types/);
    expect(() => body('string', `"${'x'.repeat(MAX_TYPED_DATA_BYTES)}"`)).toThrow(/512 KiB/);
    expect(() => body('bool', '['.repeat(50_000) + ']'.repeat(50_000))).toThrow(/32 levels/);
    expect(() => body('uint8[]', JSON.stringify(Array(10_001).fill(0)))).toThrow(/10000 values/);
  });
});
