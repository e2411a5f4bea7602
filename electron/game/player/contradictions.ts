import { SEATS } from '#shared/game/rules';
import type { Finding } from '#shared/game/view';
import { seatOf, type Knowledge } from './situation';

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
  if (play.reveal && !isAcknowledged && onChain.revealed[seatOf(knowledge)])
    found.push('dropped-reveal');
  if (isAcknowledged && isHostSitting(knowledge)) found.push('sat-on-reveal');
  return found;
}

function isHostSitting({ play, sighting, confirmingSeconds }: Knowledge): boolean {
  const { lastReveal, deployment } = play;
  if (!lastReveal || sighting.stage !== 'running') return false;
  if (sighting.now < lastReveal.at + confirmingSeconds + SITTING_SECONDS) return false;
  // On the first escrow an honest host waits far longer for a missing player.
  return lastReveal.count === SEATS || (deployment.escrowVersion === 2 && !sighting.isOwnRecorded);
}
