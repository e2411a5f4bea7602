import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { partyFunds, takeBack } from '../../party/host/leftovers';
import type { CommandContext } from '../context';
import { accountOf, noAccount } from '../game/open-games';
import type { NodeFlags } from '../node-options';
import { openAccounts } from '../open-accounts';
import { openChains, openNode } from '../open-chains';

export async function takeBackFunds(
  context: CommandContext,
  flags: NodeFlags & { from?: string },
): Promise<void> {
  const { dataFolder, signal, terminal } = context;
  const { manager, audit } = await openAccounts(context);
  const held = accountOf(manager, flags.from, '--from');
  if (!held) throw noAccount();
  if (held.wallet.status().state === 'watch-only')
    throw new HongbaoError('forbidden', 'Choose an account that you can sign for.');
  const chains = openChains(context);
  const chain = await openNode(context, chains, flags);
  const tools = { dataFolder, chain, outbox: chains.outbox, audit, signal };
  const funds = await partyFunds(tools);
  if (!funds)
    throw new HongbaoError('not-found', `You have hosted no party on ${chain.network.name}.`);

  const to = held.account.address;
  await takeBack(tools, to);
  const { pkt, coins, coin } = funds;
  terminal.result({ to, pkt, coins }, [
    `${formatAmount(pkt, PKT)} went back to ${to}, and ${formatAmount(coins, coin, 6)} less the fees.`,
  ]);
}
