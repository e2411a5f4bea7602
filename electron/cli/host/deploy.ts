import { deployContracts } from '../../sending/deploy';
import { requireAddress } from '../addresses';
import type { CommandContext } from '../context';
import { openAccounts } from '../open-accounts';
import { openNode } from '../open-chains';

export async function deploy(
  context: CommandContext,
  options: { rpc: string; from: string },
): Promise<void> {
  const address = requireAddress(options.from, '--from');
  const { manager, signer } = await openAccounts(context);
  const { account } = manager.find({ address });
  const chain = await openNode(context, options.rpc);
  const { token, escrow, verifier } = await deployContracts(signer, chain, {
    account,
    signal: context.signal,
  });
  context.terminal.result({ token, escrow, verifier }, [
    `Token     ${token}`,
    `Escrow    ${escrow}`,
    `Verifier  ${verifier}`,
  ]);
}
