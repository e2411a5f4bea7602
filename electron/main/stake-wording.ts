import { PKT, formatAmount } from '#shared/amount';
import type { GameView } from '#shared/game/view';
import type { BondsOut } from '#shared/ipc/hosting';
import { counted } from '#shared/text';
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

function bondName({ bond, games }: BondsOut): string {
  return `${formatAmount(bond, PKT)} in bond for ${counted(games, 'game')} that you host`;
}

/** A short line for each, for the tray. */
export function stateLines({ games, running, unfinished }: Holdings): string[] {
  const lines = games.map(
    (game) =>
      `${stakeName(game)}: ${game.isSafeToLeave ? 'safe to leave' : 'keep Hongbao running'}`,
  );
  if (running?.games) {
    const until = running.until === undefined ? '' : ` until ${clock(running.until)}`;
    lines.push(`${bondName(running)}: keep Hongbao running${until}`);
  } else if (running) lines.push('Hosting, with no bond out');
  lines.push(...unfinished.map((bonds) => `${bondName(bonds)}: resume hosting`));
  return lines.length > 0 ? lines : ['Nothing is at stake'];
}

function stakeRisk({ isSafeToLeave, phase, endsAt }: GameView): string {
  if (isSafeToLeave) return 'It is safe to leave.';
  const by = (words: string) => (endsAt === undefined ? '' : ` ${words} ${clock(endsAt)}`);
  if (phase === 'seating' || phase === 'lapsing')
    return `Its table can start without you watching${by('until')}, and you could then lose it.`;
  return `You can lose it unless your secret is on-chain${by('by') || ' in time'}.`;
}

function runningRisk({ until }: BondsOut): string {
  const stay = until === undefined ? 'these games end' : clock(until);
  return `You can lose it unless your secrets are on-chain, or you stay until ${stay}.`;
}

function unfinishedRisk({ backBy = 0 }: BondsOut): string {
  const when = backBy > Date.now() ? `by ${clock(backBy)}` : 'now';
  return `You can lose it unless you resume hosting ${when}.`;
}

/** What leaving now would mean for each. */
export function riskLines({ games, running, unfinished }: Holdings): string[] {
  return [
    ...games.map((game) => `${stakeName(game)}. ${stakeRisk(game)}`),
    ...(running?.games ? [`${bondName(running)}. ${runningRisk(running)}`] : []),
    ...unfinished.map((bonds) => `${bondName(bonds)}. ${unfinishedRisk(bonds)}`),
  ];
}
