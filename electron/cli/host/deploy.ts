import { deployContracts } from '../../sending/deploy';
import { requireAddress } from '../addresses';
import { Sender } from '../../sending/sender';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openAccounts } from '../open-accounts';
import { openChains, openNode } from '../open-chains';

export async function deploy(
  context: CommandContext,
  options: NodeFlags & { from: string },
): Promise<void> {
  const address = requireAddress(options.from, '--from');
  const { manager, signer } = await openAccounts(context);
  const { account } = manager.find({ address });
  const chains = openChains(context);
  const chain = await openNode(context, chains, options);
  const sender = new Sender(chains.outbox, signer);
  const { token, escrow, verifier } = await deployContracts(sender, chain, {
    account,
    signal: context.signal,
  });
  context.terminal.result({ token, escrow, verifier }, [
    `Token     ${token}`,
    `Escrow    ${escrow}`,
    `Verifier  ${verifier}`,
  ]);
}
