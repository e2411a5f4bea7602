import { SEATS } from '#shared/game/rules';
import type { Finding } from '#shared/game/view';
import type { Knowledge } from './situation';

/** An honest host settles at once, or records the secrets that it has after a minute. */
const SITTING_SECONDS = 90n;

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
  const isAcknowledged = referee.secrets.has(play.account.address);
  const hadTime = hasWaitedSince(sighting.times?.start, knowledge);
  if (play.reveal && !isAcknowledged && sighting.isOwnRecorded && hadTime)
    found.push('dropped-reveal');
  if (isAcknowledged && isHostSitting(knowledge)) found.push('sat-on-reveal');
  return found;
}

/** True once: the host has yet to get the Reveal, and would have no time to record it. */
export function isRevealLate({ referee, play, sighting }: Knowledge): boolean {
  const { times, now } = sighting;
  if (!times || play.revealedLate || referee.secrets.has(play.account.address)) return false;
  return sighting.stage === 'running' && now > times.deadline - SITTING_SECONDS;
}

/** By blocks alone, so that a node which has frozen blames nobody. */
function hasWaitedSince(time: bigint | undefined, { sighting, confirmingSeconds }: Knowledge) {
  if (time === undefined || sighting.stage !== 'running') return false;
  return sighting.blockTime >= time + confirmingSeconds + SITTING_SECONDS;
}

function isHostSitting(knowledge: Knowledge): boolean {
  const { play, sighting } = knowledge;
  const { lastReveal, deployment } = play;
  if (!lastReveal || play.revealedLate || !hasWaitedSince(lastReveal.at, knowledge)) return false;
  // On the first escrow an honest host waits far longer for a missing player.
  return lastReveal.count === SEATS || (deployment.escrowVersion === 2 && !sighting.isOwnRecorded);
}
