import { counted, shorten } from '../text';
import { SEATS } from './rules';
import type { Finding, GameAction, GameView, OutcomeKind } from './view';

export const FINDING_TEXT: Record<Finding, string> = {
  'bad-message': 'The host sent a message that breaks the rules. It was ignored.',
  'wrong-payout': 'The host announced payouts that the rules do not give. Only the escrow’s count.',
  'rewrote-transcript': 'The host changed messages that it had already sent. The first ones stand.',
  'false-start': 'The host said the game had started when the chain showed no start.',
  'swapped-seats': 'The host announced other seats than it put on the chain. The chain’s count.',
  'started-after-cancel': 'The host cancelled this table and then started it anyway.',
  'dropped-reveal': 'The host never acknowledged your Reveal.',
  'sat-on-reveal':
    'The host acknowledged your Reveal and then sat on it, instead of settling or putting it on-chain.',
};

export const FIRST_ESCROW_CAUTION =
  'This host uses the first escrow, which pays a forfeit to the other players. Seats that collude ' +
  'can gain by that, so play there only with people you trust.';

export const GUARD_TEXT =
  'The guard is a small key on this computer that keeps your stakes when a host stalls, with no ' +
  'prompt, password or device. It holds only gas, so give it only a little.';

export function emptyingWarning(games: number): string {
  return `The guard is watching over ${counted(games, 'game')}. Without gas it cannot keep your stake if a host stalls.`;
}

export const OUTCOME_TEXT: Record<OutcomeKind, string> = {
  settled: 'The escrow paid out by the rules.',
  'provider-withheld':
    'The host withheld its secret, so every player got their stake back and one more from its bond.',
  'players-withheld':
    'Not every player’s secret was on-chain by the deadline, so there was no draw.',
  'never-started': 'The table never started. Nothing was taken.',
  abandoned: 'The party ended before this game did. It was only play money.',
  'not-seated': 'The table started without you. Nothing was taken.',
};

export const ACTION_TEXT: Record<GameAction, string> = {
  reveal: 'Reveal your secret',
  'reveal-on-chain': 'Put your secret on-chain',
  settle: 'Settle the game yourself',
  expire: 'Close the game and pay out',
};

function revealingStatus({ actions, seats, isSafeToLeave }: GameView): string {
  if (actions.includes('settle')) return 'All six secrets are known, but the host has not settled.';
  if (actions.includes('reveal')) return 'The table has started. Reveal your secret to stay in.';
  if (actions.includes('reveal-on-chain'))
    return 'This game has stalled. Your secret must go on-chain, to prove that you did not withhold it.';
  if (seats.some(({ isYou, revealed }) => isYou && !revealed))
    return 'Your Reveal has been sent. The host has yet to acknowledge it.';
  const missing = SEATS - seats.filter(({ revealed }) => revealed).length;
  if (missing > 0) return `Waiting for ${counted(missing, 'more player')} to reveal.`;
  return isSafeToLeave
    ? 'Waiting for the host to settle.'
    : 'The host has every Reveal. Your stake is not safe until it settles.';
}

/** Whose fault a forfeit was, and where the stakes went. */
function forfeitStatus({ seats, isFirstEscrow, provider }: GameView): string {
  const missing = seats.filter(({ revealed }) => !revealed);
  const faults = missing.map(({ player, isYou, acknowledged }) => {
    if (!acknowledged) return `${isYou ? 'You' : shorten(player)} did not reveal in time.`;
    return isYou
      ? `The host, ${shorten(provider)}, had your Reveal and did not put it on-chain.`
      : `${shorten(player)} gave the host a Reveal, which was not put on-chain in time.`;
  });
  const stakes = missing.length === 1 ? 'That stake' : 'Those stakes';
  const forfeit = isFirstEscrow
    ? `${stakes} went to the players who revealed.`
    : `${stakes} ${missing.length === 1 ? 'was' : 'were'} burnt, and the other players got theirs back.`;
  const refund = `Every stake was refunded${isFirstEscrow ? '' : ', less its share of the fee'}.`;
  return [...faults, missing.length === SEATS ? refund : forfeit].join(' ');
}

/** Whether Hongbao may be closed. A live game always says one or the other. */
export function leavingAdvice({ isSafeToLeave, isGuarded, phase }: GameView) {
  if (isSafeToLeave)
    return {
      title: 'Safe to leave',
      detail: 'Your secret is on-chain, so nobody can make you forfeit. Come back for the result.',
    };
  const title = 'Keep Hongbao running';
  if (phase === 'closing')
    return {
      title,
      detail: 'Your secret was not on-chain in time. Your stake now depends on the host.',
    };
  if (phase === 'ending') return { title, detail: 'The payout has yet to be confirmed.' };
  const detail = isGuarded
    ? 'If the host stalls, the guard keeps your stake without asking you.'
    : 'The guard cannot be relied on here, so if the host stalls you must approve a transaction.';
  return { title, detail };
}

/** Where a game stands, in one sentence. */
export function statusOf(game: GameView): string {
  switch (game.phase) {
    case 'seating':
      return game.seats.length < 5
        ? `Waiting for players: ${game.seats.length} of 5 seats taken.`
        : 'The table is full. Waiting for the host to start it.';
    case 'confirming':
      return 'The start is on the chain. Waiting for its confirmations.';
    case 'lapsing':
      return 'This table is off. Your signed stake stays valid a little longer, so it is being watched.';
    case 'revealing':
      return revealingStatus(game);
    case 'closing':
      return game.actions.length > 0
        ? 'The deadline has passed. Anyone can now close the game.'
        : 'The players’ deadline has passed. The host must now show its secret, or lose its bond.';
    case 'ending':
      return 'The payout is on the chain. Waiting for its confirmations.';
    case 'elsewhere':
      return 'Another Hongbao window or command is playing this game.';
    case 'over':
      if (game.outcome === 'players-withheld') return forfeitStatus(game);
      return game.outcome ? OUTCOME_TEXT[game.outcome] : 'An imported transcript.';
  }
}
