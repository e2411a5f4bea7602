import { SEATS } from '#shared/game/rules';
import { settle, type Settlement } from '#shared/game/settlement';
import type { Finding, GameSummary, GameView, SeatView } from '#shared/game/view';
import { withoutNode } from '#shared/network';
import type { Address } from '#shared/primitives';
import type { GameOnChain } from './escrow-watch';
import { isLive, netOf, type GameRecord } from './record';
import { messagesIn, type Replay } from './replay';

/** The host of a game in which it acknowledged a Reveal, and then sat on it. */
export function hostThatSatIn({ play, transcript }: GameRecord): Address | undefined {
  if (!play) return undefined;
  const { address } = play.account;
  const { paid } = play.outcome ?? {};
  // Of another seat's Reveal there is no telling when it came, so only the user's own can accuse.
  const isForfeited =
    play.outcome?.kind === 'players-withheld' &&
    paid?.secrets[paid.players.indexOf(address)] === null;
  const wasSeen = play.findings.includes('sat-on-reveal');
  if (!wasSeen && (!isForfeited || play.revealedLate)) return undefined;
  // A wallet that was closed saw nothing, but the host's own transcript shows what it had.
  const messages = messagesIn(transcript);
  const hadIt = messages.some(({ type, signer }) => type === 'Reveal' && signer === address);
  return hadIt ? messages[0]?.signer : undefined;
}

export function summaryOf(record: GameRecord): GameSummary {
  const { id, createdAt, session, terms, verdict, play } = record;
  return {
    id,
    createdAt,
    session,
    terms,
    verdict,
    account: play?.account.address,
    network: play && withoutNode(play.network),
    outcome: play?.outcome?.kind,
    net: netOf(record),
    satOnBy: hostThatSatIn(record),
    sealed: play?.outcome?.kind === 'settled' && !play.opened,
  };
}

/** The chain's seats if it has any, else the announced ones, else whoever has staked. */
function seatsOf({ play }: GameRecord, { referee }: Replay, onChain?: GameOnChain): SeatView[] {
  const you = play?.account.address;
  const paid = play?.outcome?.paid;
  const stakers = [...referee.stakes.keys()];
  const others = stakers.filter((player) => player !== you).slice(0, SEATS - 1);
  const withYou = you && !stakers.slice(0, SEATS).includes(you) ? [...others, you] : stakers;
  const players =
    paid?.players ??
    onChain?.game.players ??
    referee.seats?.map(({ player }) => player) ??
    withYou.slice(0, SEATS);

  return players.map((player, seat) => ({
    player,
    isYou: player === you,
    revealed: paid
      ? paid.secrets[seat] !== null
      : referee.secrets.has(player) || onChain?.revealed[seat] !== undefined,
    acknowledged: referee.secrets.has(player) && !(player === you && play?.revealedLate),
  }));
}

/** For a game that was played, worked out from the secrets that the escrow accepted. */
function settlementOf({ play, terms }: GameRecord, { referee }: Replay): Settlement | undefined {
  if (!play) return referee.settlement;
  if (play.outcome?.kind !== 'settled') return undefined;
  const secrets = play.outcome.paid?.secrets.filter((secret) => secret !== null) ?? [];
  const providerSecret = secrets[SEATS];
  return providerSecret ? settle(terms, providerSecret, secrets.slice(0, SEATS)) : undefined;
}

/** A game as its record has it. Whoever is playing it adds the phase and what can be done. */
export function viewOf(record: GameRecord, replayed: Replay, onChain?: GameOnChain): GameView {
  const { referee, opening, verdict } = replayed;
  const paid = record.play?.outcome?.paid;
  const summary = summaryOf(record);
  const findings = new Set<Finding>(record.play?.findings);
  if (summary.satOnBy) findings.add('sat-on-reveal');
  return {
    ...summary,
    ...referee.domain,
    verdict,
    provider: opening.offer.provider,
    isFirstEscrow: record.play !== undefined && !record.play.deployment.escrowVersion,
    phase: isLive(record) ? 'elsewhere' : 'over',
    seats: seatsOf(record, replayed, onChain),
    actions: [],
    findings: [...findings],
    settlement: settlementOf(record, replayed),
    paid: paid && { payouts: paid.payouts, transactionHash: paid.transactionHash },
  };
}
