import { Transaction, dataSlice, id as hashText, keccak256 } from 'ethers';
import { coinOf } from '#shared/known-networks';
import type { Deployment } from '#shared/network';
import type { Purpose } from '#shared/payments';
import type { Hex } from '#shared/primitives';
import type { SignRequest } from '../signing/request';
import type { Signer } from '../signing/signer';
import type { Chain } from '../chain/chain';
import { START } from '../chain/contracts/escrow';
import { deployPlanOf } from '../chain/contracts/deployment';
import { decodeEscrowCall } from '../signing/escrow-call';
import type { Call } from '../chain/reader';
import { buildTransaction, callOf } from './transactions';
import { previewOn } from '../preview/rehearse';
import type { Entry, Version } from './entry';
import type { Price } from './pricing';

const APPROVE = dataSlice(hashText('approve(address,uint256)'), 0, 4);

/** A transaction, but for its nonce. */
export interface Draft extends Price {
  call: Call;
  purpose: Purpose;
  isCancellation?: boolean;
  warnings?: string[];
}

export function purposeOf({ to, data = '0x' }: Call, deployment?: Deployment): Purpose {
  if (to === undefined) return { kind: deployPlanOf(data) ? 'deploy' : 'call' };
  if (to === deployment?.escrow) {
    return {
      kind: data.startsWith(START) ? 'start' : (decodeEscrowCall(data)?.name ?? 'call'),
      to,
    };
  }
  if (to !== deployment?.token || !data.startsWith(APPROVE)) return { kind: 'call', to };
  return { kind: /0{64}$/.test(data) ? 'revoke' : 'allow', to: deployment.escrow };
}

export type SendRequest = Pick<SignRequest, 'account' | 'game' | 'warnings' | 'signal'>;
export type SignedVersion = Version & { signed: string };

/** Lets the prompt show a token's amount in its own units. */
function tokenPaid(purpose: Purpose) {
  if (purpose.kind !== 'payment' || purpose.token === undefined) return undefined;
  return { tokens: [{ ...purpose.currency, address: purpose.token }] };
}

export async function signDraft(
  signer: Signer,
  chain: Chain,
  draft: Draft,
  nonce: number,
  request: SendRequest,
): Promise<SignedVersion> {
  const { call, gasLimit, fees, purpose, isCancellation = false } = draft;
  const transaction = buildTransaction(chain, call, { nonce, gasLimit, fees });
  transaction.signature = await signer.sign({
    ...request,
    ...tokenPaid(purpose),
    payload: { kind: 'transaction', transaction },
    warnings: [...(draft.warnings ?? []), ...(request.warnings ?? [])],
    network: chain.network,
    preview: previewOn(chain),
  });
  const signed = transaction.serialized;
  return { hash: keccak256(signed), signed, purpose, isCancellation, signedAt: Date.now() };
}

/** For a transaction that was signed without a draft. */
export function versionOf(chain: Chain, signed: Hex, deployment?: Deployment) {
  const transaction = Transaction.from(signed);
  const { to, value: amount, data, hash, nonce } = transaction;
  const currency = coinOf(chain.network);
  const purpose: Purpose =
    to && data === '0x'
      ? { kind: 'payment', to, amount, currency, isEverything: false }
      : purposeOf(callOf(transaction), deployment);
  const version = { hash: hash ?? keccak256(signed), signed, purpose, isCancellation: false };
  return { version, nonce };
}

export function newEntry(
  {
    from,
    deployment,
    isForeign,
    origin,
  }: Pick<Entry, 'from' | 'deployment' | 'isForeign' | 'origin'>,
  nonce: number,
  version: Version,
): Entry {
  const createdAt = Date.now();
  const time = String(createdAt).padStart(13, '0');
  const id = `${time}-${from.toLowerCase()}-${version.hash.slice(2, 10)}`;
  return { id, createdAt, from, nonce, versions: [version], deployment, isForeign, origin };
}
