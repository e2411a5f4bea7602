import type { DeployPlan } from '../../chain/contracts/deployment';
import { deployContracts } from '../../sending/deploy';
import { requireAddress } from '../addresses';
import { Sender } from '../../sending/sender';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openAccounts } from '../open-accounts';
import { openChains, openNode } from '../open-chains';

interface DeployFlags extends NodeFlags {
  from: string;
  token?: string;
  firstEscrow?: true;
}

function planOf({ token, firstEscrow }: DeployFlags): DeployPlan {
  if (token !== undefined) return { kind: 'for-token', token: requireAddress(token, '--token') };
  return { kind: firstEscrow ? 'first-escrow' : 'new' };
}

export async function deploy(context: CommandContext, options: DeployFlags): Promise<void> {
  const address = requireAddress(options.from, '--from');
  const plan = planOf(options);
  const { manager, signer } = await openAccounts(context);
  const { account } = manager.find({ address });
  const chains = openChains(context);
  const chain = await openNode(context, chains, options);
  const sender = new Sender(chains.outbox, signer);
  const request = { account, signal: context.signal };
  const { token, escrow, verifier } = await deployContracts(sender, chain, request, plan);
  context.terminal.result({ token, escrow, verifier }, [
    `Token     ${token}`,
    `Escrow    ${escrow}`,
    `Verifier  ${verifier}`,
  ]);
}
