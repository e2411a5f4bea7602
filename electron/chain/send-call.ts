import type { Transaction } from 'ethers';
import type { SignRequest } from '../signing/request';
import type { Signer } from '../signing/signer';
import type { Chain } from './chain';
import type { Call } from './reader';
import { buildTransaction, gasLimitFor, signedCopy } from './transactions';

/** Prices a call, has it approved, and broadcasts it. */
export async function sendCall(
  signer: Signer,
  chain: Chain,
  call: Call,
  request: Pick<SignRequest, 'account' | 'game' | 'signal'>,
): Promise<Transaction> {
  const { address } = request.account;
  const [nonce, gasLimit, fees] = await Promise.all([
    chain.nonce(address, 'pending'),
    gasLimitFor(chain, address, call),
    chain.fees(),
  ]);
  const unsigned = buildTransaction(chain, call, { nonce, gasLimit, fees });
  const signed = await signedCopy(signer, unsigned, { ...request, network: chain.network, chain });
  await chain.broadcast(signed.serialized);
  return signed;
}
