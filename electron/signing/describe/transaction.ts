import type { Transaction } from 'ethers';
import { ETH } from '#shared/amount';
import type { Fact } from '#shared/prompt';
import { code, money, party, prominent, text, type Description } from './facts';

export function feeFact({ gasLimit, maxFeePerGas, gasPrice }: Transaction): Fact {
  return money('Network fee, at most', gasLimit * (maxFeePerGas ?? gasPrice ?? 0n), ETH);
}

export function describeTransaction(transaction: Transaction): Description {
  const { to, value, data } = transaction;
  return {
    title: to ? 'Send a transaction' : 'Create a contract',
    summary: 'Once it is mined, a transaction cannot be undone.',
    facts: [
      ...(to ? [party('To', to)] : []),
      prominent(money('Amount', value, ETH)),
      feeFact(transaction),
      ...(data === '0x' ? [] : [code('Data', data)]),
    ],
    warnings: [],
    signedFields: [
      text('Chain', transaction.chainId.toString()),
      code('Transaction hash', transaction.unsignedHash),
    ],
    approveLabel: 'Send',
  };
}
