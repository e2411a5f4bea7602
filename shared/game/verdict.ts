/** In the order they are checked. The contract numbers them from 1. */
export const REASONS = [
  'malformed',
  'bad-signature',
  'wrong-session',
  'wrong-order',
  'wrong-signer',
  'wrong-terms',
  'wrong-seats',
  'secret-mismatch',
  'wrong-payout',
] as const;
export type Reason = (typeof REASONS)[number];

export type Verdict =
  | { verdict: 'settled'; loser: number; payouts: bigint[] }
  | { verdict: 'cancelled' }
  | { verdict: 'incomplete' }
  | { verdict: 'invalid'; reason: Reason; index: number };

export const REASON_TEXT: Record<Reason, string> = {
  malformed: 'the data is damaged, or is not a version 1 transcript',
  'bad-signature': 'the signature is not its sender’s',
  'wrong-session': 'the message belongs to another game',
  'wrong-order': 'the message is out of order, or repeats',
  'wrong-signer': 'its sender may not send such a message',
  'wrong-terms': 'its terms are out of range, or differ from the offer',
  'wrong-seats': 'the seats do not match the stakes',
  'secret-mismatch': 'the secret is not the one that was committed to',
  'wrong-payout': 'the payouts are not what the rules give',
};

export function explainVerdict(verdict: Verdict): string {
  switch (verdict.verdict) {
    case 'settled':
      return 'Every signature and secret checks out, and the payouts follow the rules.';
    case 'cancelled':
      return 'The table was cancelled before it started.';
    case 'incomplete':
      return 'Every message checks out, but the transcript ends before the game does.';
    case 'invalid':
      return `At message ${verdict.index} (counting from 0), ${REASON_TEXT[verdict.reason]}.`;
  }
}
