import { PKT, formatAmount } from '../amount';
import type { GameSummary } from './view';
import { OUTCOME_TEXT } from './wording';

/** How a game ended, for someone who was not watching. A sealed packet stays a surprise. */
export function endingOf({ terms, network, outcome, sealed, net = 0n }: GameSummary): string {
  const table = `Your ${formatAmount(terms.amount, PKT)} table${network ? ` on ${network.name}` : ''}`;
  if (sealed) return `${table} is settled. Its red packet is waiting to be opened.`;
  const amount = formatAmount(net < 0n ? -net : net, PKT, 4);
  const result = net === 0n ? '' : `, and you ${net < 0n ? 'lost' : 'gained'} ${amount}`;
  return `${table} is over${result}. ${outcome ? OUTCOME_TEXT[outcome] : ''}`.trim();
}
