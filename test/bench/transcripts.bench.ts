import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { verifyTypedData } from 'ethers';
import { expect, it } from 'vitest';
import { readHistory } from '#electron/game/history';
import { gameFormat } from '#electron/game/record';
import { replay } from '#electron/game/replay';
import { GameStore, gameId } from '#electron/game/store';
import { STRUCTS, toTypedData } from '#shared/game/message';
import { encodeTranscript } from '#shared/game/transcript';
import { temporaryFolder } from '#test/support/folders';
import { honestGame, party } from '#test/support/games';

const ROUNDS = 7;

function perSecond(items, work) {
  const began = performance.now();
  items.forEach(work);
  return (items.length * 1000) / (performance.now() - began);
}

it('verifying transcripts, beside plain ethers', () => {
  const games = Array.from({ length: 40 }, (_, seed) =>
    honestGame({ seed, players: [0, 1, 2, 3, 4].map((seat) => party(`${seed} ${seat}`)) }),
  );
  const transcripts = games.map(({ domain, messages }) => encodeTranscript(domain, messages));
  expect(replay(transcripts[0]).verdict.verdict).toBe('settled');

  // The baseline only checks the thirteen signatures: it neither decodes nor applies the rules.
  const withEthers = ({ domain, messages }) => {
    for (const message of messages) {
      const types = { [message.type]: STRUCTS[message.type] };
      verifyTypedData(
        toTypedData(domain, message).domain,
        types,
        message.fields,
        message.signature,
      );
    }
  };
  const rounds = Array.from({ length: ROUNDS }, () => [
    perSecond(transcripts, replay),
    perSecond(games, withEthers),
  ]);
  const [ours, ethers] = [0, 1].map((side) => Math.max(...rounds.map((round) => round[side])));
  console.table({
    'transcripts a second': {
      Hongbao: Math.round(ours),
      ethers: Math.round(ethers),
      ratio: Number((ours / ethers).toFixed(1)),
    },
  });
  expect(ours / ethers).toBeGreaterThanOrEqual(10);
});

it('opening a history of 100 and of 10,000 games', async () => {
  const { domain, messages, session, terms } = honestGame();
  const transcript = encodeTranscript(domain, messages);
  const figures = {};
  for (const count of [100, 10_000]) {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'finished'));
    for (let createdAt = 0; createdAt < count; createdAt++) {
      const id = gameId(createdAt, session);
      const record = { id, createdAt, transcript, session, terms, verdict: 'settled' };
      writeFileSync(join(folder, 'finished', `${id}.json`), gameFormat.serialize(record));
    }
    await readHistory(new GameStore(folder), 25, 25);

    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const began = performance.now();
    expect((await readHistory(new GameStore(folder), 0, 25)).total).toBe(count);
    figures[count] = {
      'first page, ms': Math.round(performance.now() - began),
      'longest stall, ms': Math.round(stalls.max / 1e6),
    };
    stalls.disable();
  }
  console.table(figures);
});
