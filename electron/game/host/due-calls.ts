import { SEATS } from '#shared/game/rules';
import type { Hex } from '#shared/primitives';
import { PROVIDER_SEAT } from '../../chain/contracts/escrow';
import type { AnyEscrow } from '../../chain/contracts/escrow-of';
import type { Call } from '../../chain/reader';
import type { GameOnChain, GameTimes } from '../escrow-watch';

/** Before the two minutes after which the players' wallets would spend their own gas. */
const STALL_SECONDS = 60n;
/** The chain's time is an estimate. Past this margin, no block can still be in time for a player. */
const DEADLINE_MARGIN_SECONDS = 20n;

/** A game whose start is confirmed, as its host sees it at one moment. */
export interface Position extends GameOnChain {
  times: GameTimes;
  now: bigint;
  ownSecret: Hex;
  /** The players' secrets, whether they came to the host or went on record. */
  known: (Hex | undefined)[];
  /** The host is about to quit or sleep. */
  isLeaving: boolean;
}

export interface DueCall {
  call: Call;
  kind: 'own-secret' | 'players-secrets' | 'settle' | 'expire';
}

/** All six secrets, once the host has them. */
export function allSecrets({ known, ownSecret }: Position): Hex[] | undefined {
  const secrets = known.filter((secret) => secret !== undefined);
  return secrets.length === SEATS ? [...secrets, ownSecret] : undefined;
}

/** What is due in a game that the host cannot settle. */
export function dueUnsettled(escrow: AnyEscrow, position: Position): DueCall[] {
  const { game, revealed, known, ownSecret, times, now, isLeaving } = position;
  const isOwnRecorded = revealed[PROVIDER_SEAT] !== undefined;
  if (now > (isOwnRecorded ? times.deadline : times.hostDeadline))
    return [{ kind: 'expire', call: escrow.expire(game) }];

  // Whoever sees the host's secret can work out the result, so it waits until no player can still
  // withhold. The first escrow gives the host no time after theirs, so there it waits for neither.
  const isFirst = escrow.version === 1;
  const stalledAt = times.start + (isFirst ? (times.deadline - times.start) / 3n : STALL_SECONDS);
  const ownDueAt = isFirst ? stalledAt : times.deadline + DEADLINE_MARGIN_SECONDS;
  const isOwnDue = !isOwnRecorded && (isLeaving || now >= ownDueAt);
  const arePlayersDue = now <= times.deadline && (isLeaving || now >= stalledAt);

  const own = isOwnDue ? [{ seat: PROVIDER_SEAT, secret: ownSecret }] : [];
  const players = known.flatMap((secret, seat) =>
    arePlayersDue && secret && !revealed[seat] ? [{ seat, secret }] : [],
  );
  const recording = (kind: DueCall['kind'], secrets: typeof own) =>
    escrow.recording({ session: game.session, game }, secrets).map((call) => ({ kind, call }));
  return [...recording('own-secret', own), ...recording('players-secrets', players)];
}
