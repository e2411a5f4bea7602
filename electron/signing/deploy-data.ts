import { Interface, concat, getAddress, type InterfaceAbi } from 'ethers';
import deployer from '#artifacts/PacketDeployer' with { type: 'json' };
import escrow from '#artifacts/PacketEscrow' with { type: 'json' };
import escrowDeployer from '#artifacts/PacketEscrowDeployer' with { type: 'json' };
import type { Address, Hex } from '#shared/primitives';
import first from '../../contracts/first-escrow.json' with { type: 'json' };

/** What to deploy. Each plan makes an escrow and a verifier, and all but `for-token` a new PKT. */
export type DeployPlan =
  { kind: 'new' } | { kind: 'for-token'; token: Address } | { kind: 'first-escrow' };

function creation(artifact: { abi: InterfaceAbi; bytecode: Hex }, ...args: Hex[]): Hex {
  return concat([artifact.bytecode, Interface.from(artifact.abi).encodeDeploy(args)]);
}

/** The data of the one creation that carries out a plan. */
export function deployData(plan: DeployPlan): Hex {
  switch (plan.kind) {
    case 'new':
      return creation(deployer, escrow.bytecode);
    case 'for-token':
      return creation(escrowDeployer, plan.token, escrow.bytecode);
    case 'first-escrow':
      return first.deployer.bytecode;
  }
}

/** The plan that a creation carries out. Only for its exact data, so that no byte goes undescribed. */
export function deployPlanOf(data: Hex): DeployPlan | undefined {
  const plans: DeployPlan[] = [{ kind: 'new' }, { kind: 'first-escrow' }];
  const { length } = escrowDeployer.bytecode;
  // Where a `for-token` deployment has its first argument.
  const token = data.slice(length + 24, length + 64);
  if (/^[0-9a-f]{40}$/.test(token)) plans.push({ kind: 'for-token', token: getAddress(token) });
  return plans.find((plan) => deployData(plan) === data);
}
