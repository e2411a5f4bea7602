import { formatAmount } from '#shared/amount';
import { parseAmount } from '#shared/amount-input';
import { HongbaoError } from '#shared/errors';
import { emptyingWarning } from '#shared/game/wording';
import { coinOf } from '#shared/known-networks';
import { isLive } from '../../game/record';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openAccounts } from '../open-accounts';
import { accountOf, noAccount, openGames } from './open-games';

async function openGuard(context: CommandContext, flags: NodeFlags) {
  const accounts = await openAccounts(context);
  const games = await openGames(context, accounts, flags);
  const chain = games.preferredChain ?? (await games.chains.networks.current());
  const report = async (...lines: string[]) => {
    const { address, balance, coin } = await games.guard.view(chain);
    const where = address ? ` Its address is ${address}.` : '';
    const state = `The guard has ${formatAmount(balance, coin)} on ${chain.network.name}.${where}`;
    context.terminal.result({ address: address ?? null, balance }, [...lines, state]);
  };
  return { ...games, manager: accounts.manager, chain, report };
}

export async function status(context: CommandContext, flags: NodeFlags): Promise<void> {
  await (await openGuard(context, flags)).report();
}

export async function fund(
  context: CommandContext,
  amount: string,
  flags: NodeFlags & { from?: string },
): Promise<void> {
  const { guard, chain, manager, sender, report } = await openGuard(context, flags);
  const account = accountOf(manager, flags.from, '--from')?.account;
  if (!account) throw noAccount();
  const gas = parseAmount(amount, coinOf(chain.network));
  await guard.fund(chain, { sender, account }, gas, context.signal);
  await report();
}

export async function empty(
  context: CommandContext,
  flags: NodeFlags & { to?: string; force?: boolean },
): Promise<void> {
  const { guard, chain, manager, store, report } = await openGuard(context, flags);
  const to = accountOf(manager, flags.to, '--to')?.account.address;
  if (!to) throw noAccount();
  // Another process may be playing them, so the store is asked and not this one's player.
  const stored = await Promise.all((await store.liveIds()).map((id) => store.get(id)));
  const { chainId } = chain.network;
  const live = stored.filter((game) => isLive(game) && game.play.network.chainId === chainId);
  if (live.length > 0 && !flags.force)
    throw new HongbaoError(
      'forbidden',
      `${emptyingWarning(live.length)} Add --force to empty it anyway.`,
    );
  const returned = await guard.empty(chain, to, context.signal);
  await report(`${formatAmount(returned, coinOf(chain.network))} went back to ${to}.`);
}
