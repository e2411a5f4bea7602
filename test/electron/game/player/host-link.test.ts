import { expect, it, onTestFinished, vi } from 'vitest';
import { HostLink } from '#electron/game/player/host-link';
import { replay } from '#electron/game/replay';
import { Emitter } from '#electron/support/emitter';
import { encodeTranscript } from '#shared/game/transcript';
import { honestGame } from '#test/support/games';

const { domain, session, offer, stakes } = honestGame();

function linked() {
  const silentHost = {
    disconnected: new Emitter(),
    tableChanged: new Emitter(),
    transcript: () => new Promise(() => {}),
  };
  const link = new HostLink(silentHost, session, encodeTranscript(domain, [offer]));
  onTestFinished(() => link.stop());
  return { link, silentHost };
}

it('takes nothing from a transcript of another chain or escrow', () => {
  for (const change of [{ chainId: 1n }, { escrow: offer.signer }]) {
    const { link, silentHost } = linked();
    const transcript = encodeTranscript({ ...domain, ...change }, [offer, stakes[0]]);
    silentHost.tableChanged.emit({ session, transcript });
    expect([[...link.findings], link.referee.stakes.size]).toEqual([['rewrote-transcript'], 0]);
  }
});

it('keeps a transcript that can be resumed, however the host pads it', () => {
  const { link, silentHost } = linked();
  const padded = encodeTranscript(domain, [offer, ...Array(64).fill(stakes[0])]);
  silentHost.tableChanged.emit({ session, transcript: padded });
  expect([...link.findings]).toEqual(['bad-message']);
  expect(replay(link.transcript).opening.session).toBe(session);
});

it('passes on a host’s news once, however often the host repeats it', () => {
  const { link, silentHost } = linked();
  const changed = vi.fn();
  link.changed.subscribe(changed);
  const changesAfterThrice = (...messages) => {
    const notice = { session, transcript: encodeTranscript(domain, messages) };
    for (let count = 0; count < 3; count++) silentHost.tableChanged.emit(notice);
    return changed.mock.calls.length;
  };

  expect(changesAfterThrice(offer, stakes[0])).toBe(1);
  expect(changesAfterThrice(offer)).toBe(1);
  expect(changesAfterThrice(offer, stakes[0], stakes[0])).toBe(2);
  expect(changesAfterThrice(offer, stakes[1])).toBe(3);
  expect([...link.findings]).toEqual(['bad-message', 'rewrote-transcript']);
});
