import { encodeRlp, getBytes } from 'ethers';
import { expect, it } from 'vitest';
import { RlpCursor } from '#shared/game/rlp-cursor';
import { MAX_MESSAGES, openEnvelope } from '#shared/game/transcript';
import { ANY_DOMAIN } from '#test/support/games';

const cursorAt = (hex) => new RlpCursor(getBytes(hex));

it('only a string of one small byte may not have a header', () => {
  expect(() => cursorAt('0x817f').uint(8)).toThrow('a small byte has a header');
  expect(cursorAt('0x8180').uint(8)).toBe(128n);
  expect(cursorAt('0xc17f').list((items) => items.uint(8))).toBe(127n);
});

it('a missing item is told from one that is cut short', () => {
  expect(() => cursorAt('0x').raw()).toThrow('an item is missing');
  expect(() => cursorAt('0x8201').raw()).toThrow('cut short');
});

it('an envelope is read no further than one message past the limit', () => {
  const flood = encodeRlp(['0x01', '0x01', ANY_DOMAIN.escrow, Array(1000).fill([])]);
  expect(openEnvelope(flood).frames).toHaveLength(MAX_MESSAGES + 1);
});
