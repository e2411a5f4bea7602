import { getBytes } from 'ethers';
import { describe, expect, it } from 'vitest';
import { encodeTranscript } from '#shared/game/transcript';
import { transcriptFromFile } from '#shared/game/transcript-file';
import { verifyTranscript } from '#shared/game/verifier';
import { honestGame } from '#test/support/games';

const { domain, messages } = honestGame();
const hex = encodeTranscript(domain, messages);
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a transcript file', () => {
  it.each([
    ['raw bytes', getBytes(hex)],
    ['hex', hex],
    ['hex without 0x', hex.slice(2)],
    ['upper case', hex.toUpperCase()],
    ['a final line break', `${hex}\n`],
    ['wrapped Windows lines', hex.replace(/.{76}/g, '$&\r\n')],
    ['indented, with pasted invisible spaces', `\t ${hex}\u00a0\u200b`],
    ['a JSON string', JSON.stringify(hex)],
    ['UTF-8 with a byte-order mark', `\ufeff${hex}`],
    ['UTF-16 as PowerShell writes it', utf16(`\ufeff${hex}\r\n`)],
    ['UTF-16 without a mark', utf16(hex)],
    ['big-endian UTF-16', utf16(`\ufeff${hex}`).swap16()],
  ])('reads the same as %s', (_, content) => {
    expect(Buffer.from(transcriptFromFile(Buffer.from(content)))).toEqual(
      Buffer.from(getBytes(hex)),
    );
  });

  it.each(['', ' \r\n', '0x', '\ufeff'])('is called empty when it holds %j', (content) => {
    expect(() => transcriptFromFile(Buffer.from(content))).toThrow('The transcript file is empty.');
  });

  it.each([
    ['half a byte', hex.slice(0, -1)],
    ['a letter that is no digit', `${hex.slice(0, -1)}g`],
    ['two transcripts', `${hex}\n${hex}`],
    ['prose', 'not a transcript'],
  ])('is malformed when it holds %s', (_, content) => {
    const { verdict } = verifyTranscript(transcriptFromFile(Buffer.from(content)));
    expect(verdict).toEqual({ verdict: 'invalid', reason: 'malformed', index: 0 });
  });
});
