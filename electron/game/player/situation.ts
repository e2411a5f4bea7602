import type { Opening, Referee, Seat } from '#shared/game/referee';
import { SEATS } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import type { Finding, GameAction, GamePhase } from '#shared/game/view';
import type { Hex } from '#shared/primitives';
import { PROVIDER_SEAT } from '../../chain/contracts/escrow';
import type { Sighting } from '../escrow-watch';
import type { Outcome, Play } from '../record';

/** What one player knows of a game. Every decision about it is a pure function of this. */
export interface Knowledge {
  opening: Opening;
  referee: Referee;
  play: Play;
  sighting: Sighting;
  stakeRefused: boolean;
}

export interface Situation {
  phase: GamePhase;
  /** The chain time at which the phase runs out. */
  until?: bigint;
  /** What the user can do now, the most pressing first. */
  actions: GameAction[];
  /** The chain shows the game started with our seat and commitment, and has confirmed it. */
  mayReveal: boolean;
  outcome?: Outcome;
}

/** -1 unless the chain's game has this account with this very commitment. */
export function seatOf({ play, sighting }: Knowledge): number {
  const game = sighting.onChain?.game;
  const seat = game?.players.indexOf(play.account.address) ?? -1;
  return game?.commitments[seat] === commitmentTo(play.secret) ? seat : -1;
}

/** The seats that the host has announced or, before it has, that it must mean. */
export function claimedSeats({ seats, stakes }: Referee): readonly Seat[] | undefined {
  if (seats ?? stakes.size !== SEATS) return seats;
  return [...stakes].map(([player, { fields }]) => ({ player, commitment: fields.commitment }));
}

/** Whether the stake could yet be lost by missing something that happens on the chain. */
export function isExposed(knowledge: Knowledge): boolean {
  const { stage, onChain } = knowledge.sighting;
  return stage !== 'ended' && onChain?.revealed[seatOf(knowledge)] === undefined;
}

/** All six secrets, the provider's last, from wherever each is known. */
export function knownSecrets(knowledge: Knowledge): (Hex | undefined)[] {
  const { referee, play, sighting } = knowledge;
  if (!sighting.onChain) return [];
  const { game, revealed } = sighting.onChain;
  const heard = [play.secret, ...referee.secrets.values(), referee.settlement?.providerSecret];
  return [...game.commitments, game.providerCommitment].map(
    (commitment, seat) =>
      revealed[seat] ?? heard.find((secret) => secret && commitmentTo(secret) === commitment),
  );
}

export function assess(knowledge: Knowledge): Situation {
  const { opening, referee, play, sighting } = knowledge;
  const { onChain, now } = sighting;
  const waiting = { actions: [], mayReveal: false };

  if (!onChain) {
    if (sighting.stage !== 'unstarted')
      return { ...waiting, phase: sighting.stage === 'ended' ? 'ending' : 'confirming' };
    if (sighting.lapsed) return { ...waiting, phase: 'over', outcome: { kind: 'never-started' } };
    const { startBy } = opening.offer;
    const isOff =
      knowledge.stakeRefused || referee.verdict.verdict === 'cancelled' || now > startBy;
    return { ...waiting, phase: isOff ? 'lapsing' : 'seating', until: startBy };
  }
  if (!sighting.startConfirmed) return { ...waiting, phase: 'confirming' };

  const seat = seatOf(knowledge);
  if (seat < 0) {
    // A deep reorganisation could yet replace this start with one that uses our Stake.
    if (now <= opening.offer.startBy)
      return { ...waiting, phase: 'lapsing', until: opening.offer.startBy };
    return { ...waiting, phase: 'over', outcome: { kind: 'not-seated' } };
  }

  const { game, revealed, ending } = onChain;
  if (sighting.stage === 'ended') {
    if (!ending || !sighting.endConfirmed) return { ...waiting, phase: 'ending' };
    const { kind, payouts, transactionHash } = ending;
    const secrets = (ending.secrets ?? revealed).map((secret) => secret ?? null);
    const paid = { players: game.players, payouts, secrets, transactionHash };
    return { ...waiting, phase: 'over', outcome: { kind, paid } };
  }

  const isRecorded = revealed[seat] !== undefined;
  const isStalled = game.deadline - now <= opening.offer.revealWindow / 2n;
  const canSettle = knownSecrets(knowledge).filter(Boolean).length === SEATS + 1;
  const actions: GameAction[] = [];
  if (now > game.deadline) {
    // Expiring pays double if the host's secret is unrecorded; otherwise settling is the safe way.
    actions.push(canSettle && revealed[PROVIDER_SEAT] ? 'settle' : 'expire');
  } else {
    if (!play.reveal && !isRecorded) actions.push('reveal');
    if (isStalled && !isRecorded) actions.push('reveal-on-chain');
    if (isStalled && canSettle) actions.push('settle');
  }
  return { phase: 'revealing', until: game.deadline, actions, mayReveal: true };
}

/** Where the host's story differs from the chain's. */
export function contradictions(knowledge: Knowledge): Finding[] {
  const { referee, play, sighting } = knowledge;
  const { onChain } = sighting;
  const announced = referee.seats?.map(({ player }) => player).join();
  const found: Finding[] = [];
  if (announced && sighting.lapsed) found.push('false-start');
  if (!onChain || !sighting.startConfirmed) return found;

  if (announced && announced !== onChain.game.players.join()) found.push('swapped-seats');
  if (referee.verdict.verdict === 'cancelled') found.push('started-after-cancel');
  const wentUnheard = play.reveal && !referee.secrets.has(play.account.address);
  if (wentUnheard && onChain.revealed[seatOf(knowledge)]) found.push('dropped-reveal');
  return found;
}
