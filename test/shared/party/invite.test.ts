import { dataSlice, id } from 'ethers';
import { describe, expect, it } from 'vitest';
import { formatPartyInvite, parsePartyInvite } from '#shared/party/invite';
import { isPartyInvite } from '#shared/party/invite-text';
import { partyBehind, playNetworkOf } from '#shared/party/rules';
import { greetingSchema, nameSchema } from '#shared/party/schemas';

const invite = { key: `0x0000${id('key').slice(6)}`, secret: dataSlice(id('secret'), 0, 16) };
const link = formatPartyInvite(invite);

describe('a party’s link', () => {
  it.for([
    link,
    ` <${link}>\r\n`,
    `${link}/`,
    `${link}!`,
    `“${link.slice(0, 30)}\n${link.slice(30)}”.`,
    link.replace('hongbao', 'Hongbao'),
  ])('is read as chat programs leave it: %#', (text) =>
    expect([isPartyInvite(text), parsePartyInvite(text)]).toEqual([true, invite]),
  );

  it.for([
    link.slice(0, -1),
    `${link}2`,
    `${link.slice(0, 40)}0${link.slice(41)}`,
    link.toLowerCase(),
    'hongbao://party/',
  ])('is refused when damaged, without being quoted: %#', (text) =>
    expect(() => parsePartyInvite(text)).toThrow(
      /^The invite is cut short or damaged\. Copy it again\.$/,
    ),
  );
});

describe('a stranger’s text', () => {
  it('becomes one plain line', () => {
    expect(nameSchema.parse('  Mei\u202e\n\u001bLin\u200b ')).toBe('Mei Lin');
    expect(nameSchema.parse(`x${'\u0301'.repeat(50)}`)).toHaveLength(4);
  });

  it('is held to its length in characters', () => {
    const fits = (schema, text) => schema.safeParse(text).success;
    expect([
      fits(nameSchema, '🧧'.repeat(24)),
      fits(nameSchema, 'x'.repeat(25)),
      fits(nameSchema, '\u200b'),
    ]).toEqual([true, false, false]);
    expect([fits(greetingSchema, ''), fits(greetingSchema, 'x'.repeat(61))]).toEqual([true, false]);
  });
});

it('takes a host’s node only for an id in the play-money range', () => {
  const ids = [
    1n,
    31337n,
    8_879_999_999_999n,
    8_880_000_000_000n,
    8_880_999_999_999n,
    8_881_000_000_000n,
  ];
  expect(ids.map((chainId) => partyBehind(playNetworkOf('a', chainId)))).toEqual([
    undefined,
    undefined,
    undefined,
    'a',
    'a',
    undefined,
  ]);
});
