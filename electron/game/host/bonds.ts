import type { Opening } from '#shared/game/referee';
import { SEATS } from '#shared/game/rules';
import type { BondsOut } from '#shared/ipc/hosting';
import type { TableRecord } from './context';

/** Time for the host to see that a deadline is near or past, and to get its calls into a block. */
const TIME_TO_ACT_MS = 3 * 60_000;

export interface Bond {
  amount: bigint;
  /** The players' deadline in epoch milliseconds, once the start is confirmed. */
  deadline?: number | undefined;
}

export const bondFor = (stake: bigint) => stake * BigInt(SEATS);

export function bondOf({ terms }: Opening, { progress }: Readonly<TableRecord>): Bond {
  const deadline = progress?.game && Number(progress.game.deadline) * 1000;
  return { amount: bondFor(terms.amount), deadline };
}

export function sumUp(bonds: Bond[]): BondsOut {
  const deadlines = bonds.flatMap(({ deadline }) => deadline ?? []);
  return {
    games: bonds.length,
    bond: bonds.reduce((sum, { amount }) => sum + amount, 0n),
    ...(deadlines.length > 0 && {
      backBy: Math.min(...deadlines) - TIME_TO_ACT_MS,
      until: Math.max(...deadlines) + TIME_TO_ACT_MS,
    }),
  };
}
