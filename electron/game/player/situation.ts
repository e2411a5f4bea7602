import type { Opening, Referee, Seat } from '#shared/game/referee';
import { SEATS } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import type { GameAction, GamePhase } from '#shared/game/view';
import type { Hex } from '#shared/primitives';
import { PROVIDER_SEAT } from '../../chain/contracts/escrow';
import type { GameTimes, Sighting } from '../escrow-watch';
import type { Outcome, Play } from '../record';

/** What one player knows of a game. Every decision about it is a pure function of this. */
export interface Knowledge {
  opening: Opening;
  referee: Referee;
  play: Play;
  sighting: Sighting;
  stakeRefused: boolean;
  /** About how long this network takes to confirm a block. */
  confirmingSeconds: bigint;
  /** The user wants to go, so a stall is not waited for. */
  isLeaving: boolean;
}

export interface Situation {
  phase: GamePhase;
  /** The chain time at which the phase runs out. */
  until?: bigint;
  /** What the user can do now, the most pressing first. */
  actions: GameAction[];
  /** The start is confirmed, which fixes every commitment. Until then the secret must stay here. */
  mayReveal: boolean;
  /** The secret can be put on-chain now, whether or not that is due. */
  canRecord: boolean;
  outcome?: Outcome;
}

/** An honest game is settled within seconds of its confirmed start. */
const STALLED_AFTER_SECONDS = 120n;
const WAITING = { actions: [], mayReveal: false, canRecord: false };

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
export function isExposed({ stage, isOwnRecorded }: Sighting): boolean {
  return stage !== 'ended' && !isOwnRecorded;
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
  const { opening, play, sighting } = knowledge;
  const { stage, onChain, times, now } = sighting;
  if (stage === 'unstarted') return beforeStart(knowledge);
  if (stage === 'ended' && !onChain) return { ...WAITING, phase: 'ending' };
  if (!times || !sighting.startConfirmed) {
    const actions: GameAction[] = play.reveal || stage === 'ended' ? [] : ['reveal'];
    return { ...WAITING, phase: 'confirming', actions };
  }

  // The second escrow takes a secret from someone who cannot tell who is seated.
  if (onChain && seatOf(knowledge) < 0) {
    const { startBy } = opening.offer;
    // A deep reorganisation could yet replace this start with one that uses our Stake.
    if (now <= startBy) return { ...WAITING, phase: 'lapsing', until: startBy };
    return { ...WAITING, phase: 'over', outcome: { kind: 'not-seated' } };
  }
  if (stage === 'running')
    return now > times.deadline ? afterDeadline(knowledge, times) : revealing(knowledge, times);

  if (!onChain?.ending || !sighting.endConfirmed) return { ...WAITING, phase: 'ending' };
  const { game, revealed, ending } = onChain;
  const { kind, payouts, transactionHash } = ending;
  const secrets = (ending.secrets ?? revealed).map((secret) => secret ?? null);
  const paid = { players: game.players, payouts, secrets, transactionHash };
  return { ...WAITING, phase: 'over', outcome: { kind, paid } };
}

function beforeStart({ opening, referee, play, sighting, stakeRefused }: Knowledge): Situation {
  if (sighting.lapsed) return { ...WAITING, phase: 'over', outcome: { kind: 'never-started' } };
  const { startBy } = opening.offer;
  if (stakeRefused || referee.verdict.verdict === 'cancelled' || sighting.now > startBy)
    return { ...WAITING, phase: 'lapsing', until: startBy };
  return { ...WAITING, phase: 'seating', until: startBy, actions: play.reveal ? [] : ['reveal'] };
}

function revealing(knowledge: Knowledge, { start, deadline }: GameTimes): Situation {
  const { play, sighting, confirmingSeconds } = knowledge;
  const { now, isOwnRecorded } = sighting;
  const isStalled =
    now >= start + confirmingSeconds + STALLED_AFTER_SECONDS || now >= (start + deadline) / 2n;
  const actions: GameAction[] = [];
  if (!play.reveal && !isOwnRecorded) actions.push('reveal');
  if ((isStalled || knowledge.isLeaving) && !isOwnRecorded) actions.push('reveal-on-chain');
  if (isStalled && canSettle(knowledge)) actions.push('settle');
  const canRecord = !isOwnRecorded;
  return { phase: 'revealing', until: deadline, actions, mayReveal: true, canRecord };
}

function afterDeadline(knowledge: Knowledge, { hostDeadline }: GameTimes): Situation {
  const { onChain, now } = knowledge.sighting;
  const closing = { ...WAITING, phase: 'closing', mayReveal: true } as const;
  const isHostRecorded = onChain?.revealed[PROVIDER_SEAT] !== undefined;
  if (!isHostRecorded && now <= hostDeadline) return { ...closing, until: hostDeadline };
  if (!onChain) return closing;
  // Only the first escrow lets a player settle now. Expiring pays double if the host is unrecorded.
  const isFirstEscrow = !knowledge.play.deployment.escrowVersion;
  const settles = isFirstEscrow && isHostRecorded && canSettle(knowledge);
  return { ...closing, actions: [settles ? 'settle' : 'expire'] };
}

function canSettle(knowledge: Knowledge): boolean {
  return knownSecrets(knowledge).filter(Boolean).length === SEATS + 1;
}
