import type { AccountChoice } from '#shared/account';
import { HongbaoError, hasCode } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import type { Deployment } from '#shared/network';
import type { Chain } from '../chain/chain';
import {
  authenticateToken,
  deployCall,
  deploymentBy,
  type DeployPlan,
} from '../chain/contracts/deployment';
import { authenticateOn } from '../chain/genuine';
import type { Sender } from './sender';

/** Deploys in one transaction: unless told otherwise, the second escrow and a new PKT for the account. */
export async function deployContracts(
  sender: Sender,
  chain: Chain,
  request: { account: AccountChoice; signal?: AbortSignal },
  plan?: DeployPlan,
): Promise<Deployment> {
  const { address } = request.account;
  if (plan?.kind === 'for-token') await authenticateToken(chain, plan.token);
  if ((await chain.balance(address)) === 0n) {
    throw new HongbaoError(
      'insufficient-funds',
      `${address} has no ${coinOf(chain.network).symbol} to pay for gas.`,
    );
  }
  const { nonce } = await sender.sendAndConfirm(chain, deployCall(plan), request);
  const deployment = deploymentBy(address, nonce, plan);
  // It is paid for and confirmed, and its addresses follow from the nonce: a node's trouble changes neither.
  return authenticateOn(chain, deployment.escrow).catch((error: unknown) => {
    if (hasCode(error, 'network-unreachable', 'limit-exceeded')) return deployment;
    throw error;
  });
}
