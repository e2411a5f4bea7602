import { PKT, formatAmount } from '#shared/amount';
import { parseAmount } from '#shared/amount-input';
import { PRACTICE_NETWORK } from '#shared/practice';
import { LossLimit } from '../../signing/loss-limit';
import type { CommandContext } from '../context';

export async function limit(
  { terminal, dataFolder }: CommandContext,
  pkt: string | undefined,
): Promise<void> {
  const lossLimit = new LossLimit(dataFolder);
  if (pkt !== undefined)
    await lossLimit.set(/^off$/i.test(pkt) ? undefined : parseAmount(pkt, PKT));
  const { limit } = await lossLimit.status(PRACTICE_NETWORK.chainId);
  const line =
    limit === undefined
      ? 'There is no daily loss limit.'
      : `The daily loss limit is ${formatAmount(limit, PKT)}.`;
  terminal.result({ limit: limit ?? null }, [line]);
}
