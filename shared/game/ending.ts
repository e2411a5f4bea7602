import { PKT, formatAmount } from '../amount';
import type { Hex } from '../primitives';
import type { GameSummary } from './view';
import { OUTCOME_TEXT } from './wording';

/** A game that the user hosted, once the chain has ended it. */
export interface HostedEnding {
  session: Hex;
  bond: bigint;
  networkName: string;
  kind: 'settled' | 'provider-withheld' | 'players-withheld';
}

/** One that the user has yet to hear of. */
export interface UntoldEnding {
  /** A played game's id, or a hosted game's session. */
  id: string;
  text: string;
  hasTable: boolean;
}

/** Nothing for one that was settled, as a host's games are all day. */
export function hostedEndingOf({ bond, networkName, kind }: HostedEnding): string | undefined {
  const [game, amount] = [`A game that you hosted on ${networkName}`, formatAmount(bond, PKT)];
  if (kind === 'provider-withheld')
    return `${game} ended without your secret on-chain, and you lost its bond of ${amount}.`;
  return kind === 'players-withheld'
    ? `${game} ended with a player’s secret missing. You got its bond of ${amount} back.`
    : undefined;
}

/** How a game ended, for someone who was not watching. A sealed packet stays a surprise. */
export function endingOf({ terms, network, outcome, sealed, net = 0n }: GameSummary): string {
  const table = `Your ${formatAmount(terms.amount, PKT)} table${network ? ` on ${network.name}` : ''}`;
  if (sealed) return `${table} is settled. Its red packet is waiting to be opened.`;
  const amount = formatAmount(net < 0n ? -net : net, PKT, 4);
  const result = net === 0n ? '' : `, and you ${net < 0n ? 'lost' : 'gained'} ${amount}`;
  return `${table} is over${result}. ${outcome ? OUTCOME_TEXT[outcome] : ''}`.trim();
}
