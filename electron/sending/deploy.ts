import type { AccountChoice } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { Deployment } from '#shared/network';
import type { Signer } from '../signing/signer';
import type { Chain } from '../chain/chain';
import { authenticate, deployCall, deploymentBy } from '../chain/contracts/deployment';
import { sendCall } from './send-call';
import { whenMined } from './transactions';

/** Deploys the three contracts in one transaction. The account gets all the PKT. */
export async function deployContracts(
  signer: Signer,
  chain: Chain,
  request: { account: AccountChoice; signal?: AbortSignal },
): Promise<Deployment> {
  const { address } = request.account;
  if ((await chain.balance(address)) === 0n) {
    throw new HongbaoError('insufficient-funds', `${address} has no ETH to pay for gas.`);
  }
  const transaction = await sendCall(signer, chain, deployCall(), request);
  await whenMined(chain, transaction, request.signal);
  return authenticate(chain, deploymentBy(address, transaction.nonce).escrow);
}
