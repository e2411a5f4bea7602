import { PKT, formatAmount } from '#shared/amount';
import type { GameView } from '#shared/game/view';
import { counted } from '#shared/text';
import type { Exposure } from '../game/host/hosting-switch';
import type { Holdings } from './at-stake';

/** A game's deadline is worked out anew at each block, so its seconds would only flicker. */
function clock(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  return new Date(time).toLocaleString(undefined, {
    timeStyle: 'short',
    ...(!isToday && { dateStyle: 'medium' }),
  });
}

function stakeName({ terms, network }: GameView): string {
  return `${formatAmount(terms.amount, PKT)} staked${network ? ` on ${network.name}` : ''}`;
}

function bondName({ bond, games }: Exposure): string {
  return `${formatAmount(bond, PKT)} in bond for ${counted(games, 'game')} that you host`;
}

/** A short line for each, for the tray. */
export function stateLines({ games, hosting }: Holdings): string[] {
  const lines = games.map(
    (game) =>
      `${stakeName(game)}: ${game.isSafeToLeave ? 'safe to leave' : 'keep Hongbao running'}`,
  );
  if (hosting?.games) {
    const until = hosting.until === undefined ? '' : ` until ${clock(hosting.until)}`;
    const advice = hosting.isHosting ? `keep Hongbao running${until}` : 'resume hosting';
    lines.push(`${bondName(hosting)}: ${advice}`);
  } else if (hosting?.isHosting) lines.push('Hosting, with no bond out');
  return lines.length > 0 ? lines : ['Nothing is at stake'];
}

function stakeRisk({ isSafeToLeave, phase, endsAt }: GameView): string {
  if (isSafeToLeave) return 'It is safe to leave.';
  const by = (words: string) => (endsAt === undefined ? '' : ` ${words} ${clock(endsAt)}`);
  if (phase === 'seating' || phase === 'lapsing')
    return `Its table can start without you watching${by('until')}, and you could then lose it.`;
  return `You can lose it unless your secret is on-chain${by('by') || ' in time'}.`;
}

function bondRisk({ backBy, until, isHosting }: Exposure): string {
  const by = backBy === undefined ? 'in time' : `by ${clock(backBy)}`;
  const stay = isHosting && until !== undefined ? ` Staying until ${clock(until)} is enough.` : '';
  return `You can lose it unless you are hosting again ${by}.${stay}`;
}

/** What leaving now would mean for each. */
export function riskLines({ games, hosting }: Holdings): string[] {
  return [
    ...games.map((game) => `${stakeName(game)}. ${stakeRisk(game)}`),
    ...(hosting?.games ? [`${bondName(hosting)}. ${bondRisk(hosting)}`] : []),
  ];
}
