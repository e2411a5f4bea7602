import type { Transaction } from 'ethers';
import { PKT, type Currency } from '#shared/amount';
import { coinOf } from '#shared/known-networks';
import { GWEI, type Fact } from '#shared/prompt';
import { feeTermsOf, mostFeeOf } from '../fee-terms';
import { decodeCall } from '../findings/calldata';
import type { SignRequest } from '../request';
import { callFacts } from './call';
import { code, money, party, prominent, text, type Description } from './facts';

export function feeFact(transaction: Transaction): Fact {
  return money('Network fee, at most', mostFeeOf(transaction), coinOf(transaction));
}

export function technicalFacts(transaction: Transaction): Fact[] {
  const { gasLimit, perGas, tip } = feeTermsOf(transaction);
  const touched = transaction.accessList?.map(({ address }) => address) ?? [];
  return [
    text('Chain', transaction.chainId.toString()),
    text('Nonce', transaction.nonce.toString()),
    text('Gas limit', gasLimit.toString()),
    money(tip === undefined ? 'Gas price' : 'Most per gas', perGas, GWEI),
    ...(tip === undefined ? [] : [money('Tip per gas', tip, GWEI)]),
    ...(touched.length > 0 ? [code('Access list', touched.join('\n'))] : []),
    code('Transaction hash', transaction.unsignedHash),
  ];
}

/** The title, and the word on the button. */
function headingOf(
  { data, value }: Transaction,
  { outside }: SignRequest,
  token?: Currency,
): [string, string] {
  // Whether another program's transaction is sent at once is up to that program.
  if (outside) return ['Approve a transaction', 'Approve'];
  const call = token && value === 0n ? decodeCall(data).call : undefined;
  if (call?.signature === 'transfer(address,uint256)') return ['Send tokens', 'Send'];
  if (call?.signature !== 'approve(address,uint256)') return ['Send a transaction', 'Send'];
  return call.inputs[1]?.value === 0n
    ? ['Revoke an allowance', 'Revoke']
    : ['Give an allowance', 'Allow'];
}

export function describeTransaction(transaction: Transaction, request: SignRequest): Description {
  const { to, value, data, blobVersionedHashes, authorizationList } = transaction;
  const { hints, tokens, game } = request;
  const token = to === game?.deployment.token ? PKT : tokens?.find(({ address }) => address === to);
  const call = to && data !== '0x' ? callFacts(data, hints, token) : undefined;
  const isAboutTokens = value === 0n && call?.some((fact) => fact.prominent);
  const bytes = data === '0x' ? [] : [code('Data', data)];
  const [title, approveLabel] = headingOf(transaction, request, token);
  return {
    title: to ? title : 'Create a contract',
    summary: 'Once it is mined, a transaction cannot be undone.',
    facts: [
      ...(to ? [party('To', to, token && `${token.symbol} token`)] : []),
      ...(isAboutTokens ? [] : [prominent(money('Amount', value, coinOf(transaction)))]),
      ...(call ?? []),
      ...(authorizationList ?? []).map(({ address }) => party('Delegates to', address)),
      ...(blobVersionedHashes?.length ? [text('Blobs', String(blobVersionedHashes.length))] : []),
      feeFact(transaction),
      ...(call ? [] : bytes),
    ],
    warnings: [],
    signedFields: [...technicalFacts(transaction), ...(call ? bytes : [])],
    approveLabel,
  };
}
