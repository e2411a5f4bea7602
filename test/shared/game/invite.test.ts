import { describe, expect, it } from 'vitest';
import { formatInvite, parseInvite } from '#shared/game/invite';
import { party } from '#test/support/games';

const invite = {
  hostUrl: 'wss://tables.example:8588/',
  chainId: 10n,
  escrow: party('escrow').address,
  provider: party('host').address,
};
const link = formatInvite(invite);

describe('an invite', () => {
  it.each([
    ['as made', link],
    ['wrapped by a mail program', `<${link.slice(0, 70)}\r\n  ${link.slice(70)}>`],
    ['at the end of a sentence', `“${link}”.`],
    ['escaped for HTML', link.replaceAll('&', '&amp;')],
    ['in lower case', link.toLowerCase()],
    ['with the slash that Windows adds', link.replace('join?', 'join/?')],
  ])('reads the same %s', (_how, text) => expect(parseInvite(text)).toEqual(invite));

  it('can be a host’s bare address', () => {
    expect(parseInvite(' ws://127.0.0.1:8588 ')).toEqual({ hostUrl: 'ws://127.0.0.1:8588/' });
  });

  it.each([
    ['cut short', link.slice(0, -9)],
    ['must be a URL', 'https://tables.example'],
    ['must be a URL', formatInvite({ ...invite, hostUrl: 'file:///etc/passwd' })],
    ['plain WebSocket address', 'wss://trusted.example@other.example'],
    ['at most 2000', link + 'x'.repeat(2000)],
  ])('is refused: %s', (cause, text) => expect(() => parseInvite(text)).toThrow(cause));
});
