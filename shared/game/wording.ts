import { counted } from '../text';
import type { Finding, GameAction, GameView, OutcomeKind } from './view';

export const FINDING_TEXT: Record<Finding, string> = {
  'bad-message': 'The host sent a message that breaks the rules. It was ignored.',
  'wrong-payout': 'The host announced payouts that the rules do not give. Only the escrow’s count.',
  'rewrote-transcript': 'The host changed messages that it had already sent. The first ones stand.',
  'false-start': 'The host said the game had started when the chain showed no start.',
  'swapped-seats': 'The host announced other seats than it put on the chain. The chain’s count.',
  'started-after-cancel': 'The host cancelled this table and then started it anyway.',
  'dropped-reveal': 'The host never acknowledged your Reveal.',
};

export const OUTCOME_TEXT: Record<OutcomeKind, string> = {
  settled: 'The escrow paid out by the rules.',
  'provider-withheld':
    'The host withheld its secret, so every player got their stake back and one more from its bond.',
  'players-withheld':
    'Not everyone revealed in time. Their stakes went to those who did; if nobody did, all were refunded.',
  'never-started': 'The table never started. Nothing was taken.',
  'not-seated': 'The table started without you. Nothing was taken.',
};

export const ACTION_TEXT: Record<GameAction, string> = {
  reveal: 'Reveal your secret',
  'reveal-on-chain': 'Put your secret on-chain',
  settle: 'Settle the game yourself',
  expire: 'Close the game and pay out',
};

function revealingStatus({ actions, seats }: GameView): string {
  if (actions.includes('expire')) return 'The deadline has passed. Anyone can now close the game.';
  if (actions.includes('settle')) return 'All six secrets are known, but the host has not settled.';
  if (actions.includes('reveal')) return 'The table has started. Reveal your secret to stay in.';
  if (actions.includes('reveal-on-chain')) {
    return 'This game has stalled. Put your secret on-chain to prove that you did not withhold it.';
  }
  const missing = seats.filter(({ revealed }) => !revealed).length;
  if (missing === 0) return 'Everyone has revealed. Waiting for the host to settle.';
  return `Waiting for ${counted(missing, 'more player')} to reveal.`;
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
    case 'ending':
      return 'The payout is on the chain. Waiting for its confirmations.';
    case 'elsewhere':
      return 'Another Hongbao window or command is playing this game.';
    case 'over':
      return game.outcome ? OUTCOME_TEXT[game.outcome] : 'An imported transcript.';
  }
}
