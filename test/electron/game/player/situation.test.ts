import { id } from 'ethers';
import { describe, expect, it } from 'vitest';
import { contradictions } from '#electron/game/player/contradictions';
import { assess } from '#electron/game/player/situation';
import { replay } from '#electron/game/replay';
import { commitmentTo } from '#shared/game/settlement';
import { encodeTranscript } from '#shared/game/transcript';
import { honestGame, party } from '#test/support/games';

const [START, HOUR] = [1000n, 3600n];
const game = honestGame({ startBy: START });
const heardUpTo = (count) => replay(encodeTranscript(game.domain, game.messages.slice(0, count)));
/** After Ready, after seat 0's Reveal, after all five, and after Settle. */
const HEARD = { ready: heardUpTo(7), own: heardUpTo(8), all: heardUpTo(12), settle: heardUpTo(13) };
const seats = {
  players: game.players.map(({ address }) => address),
  commitments: game.secrets.map(commitmentTo),
  providerCommitment: commitmentTo(game.providerSecret),
};

/** What seat 0 knows, `after` seconds into a confirmed game. */
function knowing({
  after = 0n,
  heard = 'own',
  recorded = [],
  isFirst = false,
  play = {},
  seated = {},
  sighting = {},
  ...rest
} = {}) {
  const secrets = [...game.secrets, game.providerSecret];
  const revealed = secrets.map((secret, seat) => (recorded.includes(seat) ? secret : undefined));
  const deadline = START + HOUR;
  return {
    ...HEARD[heard],
    stakeRefused: false,
    isLeaving: false,
    confirmingSeconds: 0n,
    play: {
      account: game.players[0],
      secret: game.secrets[0],
      reveal: '0x01',
      deployment: isFirst ? {} : { escrowVersion: 2 },
      ...play,
    },
    sighting: {
      stage: 'running',
      startConfirmed: true,
      now: START + after,
      blockTime: START + after,
      times: { start: START, deadline, hostDeadline: isFirst ? deadline : deadline + HOUR },
      isOwnRecorded: recorded.includes(0),
      onChain: { game: { ...seats, ...seated }, revealed },
      ...sighting,
    },
    ...rest,
  };
}

const SEALED = { mayReveal: false, canRecord: false };

describe('a secret', () => {
  it.for([
    ['before the start', { sighting: { stage: 'unstarted' } }],
    ['until the start is confirmed', { sighting: { startConfirmed: false } }],
    [
      'when the seat is another’s',
      { seated: { players: seats.players.with(0, party('other').address) } },
    ],
    [
      'when the seat has another commitment',
      { seated: { commitments: seats.commitments.with(0, id('other')) } },
    ],
  ])('stays in the wallet %s', ([, scene]) => {
    expect(assess(knowing({ ...scene, after: 200n, isLeaving: true }))).toMatchObject({
      ...SEALED,
      actions: [],
    });
  });

  it('goes on-chain without the seats being known, where the escrow allows that', () => {
    const blind = knowing({ after: 120n, sighting: { onChain: undefined } });
    expect(assess(blind).actions).toEqual(['reveal-on-chain']);
  });
});

describe('what is due', () => {
  it.for([
    ['nothing, at first', { after: 119n }, []],
    ['the recording, after two minutes', { after: 120n }, ['reveal-on-chain']],
    ['nothing, while the start was being confirmed', { after: 149n, confirmingSeconds: 30n }, []],
    [
      'the recording at half time, however slow the chain',
      { after: 1800n, confirmingSeconds: HOUR },
      ['reveal-on-chain'],
    ],
    ['the recording, for someone who is leaving', { isLeaving: true }, ['reveal-on-chain']],
    [
      'nothing, once it is recorded',
      { after: 120n, recorded: [0], play: { reveal: undefined } },
      [],
    ],
    ['no settling before a stall', { heard: 'settle' }, []],
    ['settling, with all six secrets', { after: HOUR, heard: 'settle', recorded: [0] }, ['settle']],
    [
      'expiring, once the host is recorded',
      { after: HOUR + 1n, heard: 'settle', recorded: [5] },
      ['expire'],
    ],
    ['nothing, while the host has time', { after: 2n * HOUR, heard: 'settle' }, []],
    ['expiring, when that is up', { after: 2n * HOUR + 1n }, ['expire']],
    [
      'a late settling, on the first escrow',
      { after: HOUR + 1n, heard: 'settle', recorded: [5], isFirst: true },
      ['settle'],
    ],
    [
      'taking an unrecorded host’s bond there',
      { after: HOUR + 1n, heard: 'settle', isFirst: true },
      ['expire'],
    ],
  ])('is %s', ([, scene, actions]) => expect(assess(knowing(scene)).actions).toEqual(actions));
});

describe('a game is over', () => {
  const other = { players: seats.players.with(0, party('other').address) };
  it('for someone left out, only once their Stake has lapsed', () => {
    expect(assess(knowing({ seated: other })).phase).toBe('lapsing');
    expect(assess(knowing({ seated: other, after: 1n })).outcome).toEqual({ kind: 'not-seated' });
  });

  it('only once its end is confirmed', () => {
    const ended = (endConfirmed) => {
      const knowledge = knowing({ sighting: { stage: 'ended', endConfirmed } });
      knowledge.sighting.onChain.ending = { kind: 'settled' };
      return assess(knowledge).phase;
    };
    expect([ended(false), ended(true)]).toEqual(['ending', 'over']);
  });
});

it('blames no host for a Reveal that it has had no time to take', () => {
  const after = (seconds) =>
    contradictions(knowing({ after: seconds, heard: 'ready', recorded: [0] }));
  expect([after(89n), after(90n)]).toEqual([[], ['dropped-reveal']]);
});

describe('a host that has a Reveal', () => {
  const isNamed = ({ count = 1, ...scene }) => {
    const play = { lastReveal: { count, at: START } };
    return contradictions(knowing({ after: 90n, play, ...scene })).includes('sat-on-reveal');
  };

  it.for([
    ['neither settles nor records it', {}],
    ['has all five, on the first escrow', { isFirst: true, heard: 'all', count: 5 }],
  ])('is named if it %s', ([, scene]) => expect(isNamed(scene)).toBe(true));

  it.for([
    ['still has time', { after: 89n }],
    ['waits for a slow chain', { confirmingSeconds: 1n }],
    ['is seen through a frozen node', { sighting: { blockTime: START } }],
    ['has recorded it', { recorded: [0] }],
    ['waits for a player, on the first escrow', { isFirst: true }],
    ['has settled', { sighting: { stage: 'ended' } }],
    ['never acknowledged it', { heard: 'ready' }],
  ])('is not named if it %s', ([, scene]) => expect(isNamed(scene)).toBe(false));
});
