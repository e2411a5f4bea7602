import type { Transaction } from 'ethers';
import deployer from '#artifacts/PacketDeployer' with { type: 'json' };
import { shorten } from '#shared/text';
import { decodeEscrowCall } from '../escrow-call';
import type { SignRequest } from '../request';
import { code, party, type Description } from './facts';
import { feeFact, technicalFacts } from './transaction';

const WORDING = {
  reveal: {
    title: 'Put your secret on-chain',
    summary:
      'This game has stalled. Recording your secret in the escrow proves that you did not ' +
      'withhold it, and so protects your stake.',
    warnings: ['If your secret is not on-chain by the deadline, you may forfeit your stake.'],
    approveLabel: 'Put it on-chain',
  },
  settle: {
    title: 'Settle the game',
    summary: 'All six secrets are known. This has the escrow pay everyone by the rules.',
    warnings: [],
    approveLabel: 'Settle',
  },
  expire: {
    title: 'Close the game',
    summary:
      'The deadline has passed. This has the escrow pay out, at the cost of whoever stalled.',
    warnings: [],
    approveLabel: 'Close and pay out',
  },
};

/** Explains a player's call to the escrow, leaving out its data, which may hold the secret. */
export function describeGameCall(
  transaction: Transaction,
  { game }: SignRequest,
): Description | undefined {
  const { to, data, value } = transaction;
  if (!to && value === 0n && data === deployer.bytecode) return describeDeployment(transaction);
  const call = to === game?.deployment.escrow && value === 0n ? decodeEscrowCall(data) : undefined;
  if (!call || !to) return undefined;
  return {
    ...WORDING[call.name],
    facts: [code('Table', shorten(call.session)), party('Escrow', to), feeFact(transaction)],
    signedFields: technicalFacts(transaction),
  };
}

function describeDeployment(transaction: Transaction): Description {
  return {
    title: 'Deploy the pkt.red contracts',
    summary: 'This creates a token, an escrow and a verifier, and gives this account all the PKT.',
    facts: [feeFact(transaction)],
    warnings: ['The contracts are unaudited.'],
    signedFields: technicalFacts(transaction),
    approveLabel: 'Deploy',
  };
}
