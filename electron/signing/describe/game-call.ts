import type { Transaction } from 'ethers';
import { shorten } from '#shared/text';
import { deployPlanOf, type DeployPlan } from '../deploy-data';
import { decodeEscrowCall } from '../escrow-call';
import type { SignRequest } from '../request';
import { code, moment, party, type Description } from './facts';
import { feeFact, technicalFacts } from './transaction';

const WORDING = {
  reveal: {
    title: 'Put your secret on-chain',
    summary:
      'Recording your secret in the escrow proves that you did not withhold it, and so protects ' +
      'your stake.',
    warnings: ['If your secret is not on-chain by the deadline, you may forfeit your stake.'],
    approveLabel: 'Put it on-chain',
  },
  revealSeveral: {
    title: 'Put secrets on-chain',
    summary:
      'Recording these secrets in the escrow proves that their owners did not withhold them, and ' +
      'so protects their stakes.',
    warnings: ['A player whose secret is not on-chain by the deadline may forfeit their stake.'],
    approveLabel: 'Put them on-chain',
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

const DEPLOYS = {
  new: 'This creates a token, an escrow and a verifier, and gives this account all the PKT.',
  'for-token': 'This creates an escrow and a verifier for a token that exists. It makes no PKT.',
  'first-escrow':
    'This creates a token, the first escrow and a verifier, and gives this account all the PKT.',
};

const FIRST_ESCROW_CAUTION =
  'On the first escrow, players who collude can gain by withholding a secret. Deploy it only ' +
  'for wallets that know no other.';

/** Explains a player's call to the escrow, leaving out its data, which may hold the secret. */
export function describeGameCall(
  transaction: Transaction,
  { game }: SignRequest,
): Description | undefined {
  const { to, data, value } = transaction;
  const plan = !to && value === 0n ? deployPlanOf(data) : undefined;
  if (plan) return describeDeployment(transaction, plan);
  const call = to === game?.deployment.escrow && value === 0n ? decodeEscrowCall(data) : undefined;
  if (!call || !to) return undefined;
  const deadline = call.name === 'reveal' ? game?.deadline : undefined;
  const due = deadline === undefined ? [] : [moment('Deadline', deadline)];
  return {
    ...WORDING[(call.secretCount ?? 1) > 1 ? 'revealSeveral' : call.name],
    facts: [
      code('Table', shorten(call.session)),
      party('Escrow', to),
      ...due,
      feeFact(transaction),
    ],
    signedFields: technicalFacts(transaction),
  };
}

function describeDeployment(transaction: Transaction, plan: DeployPlan): Description {
  const token = plan.kind === 'for-token' ? [party('Token', plan.token)] : [];
  const caution = plan.kind === 'first-escrow' ? [FIRST_ESCROW_CAUTION] : [];
  return {
    title: 'Deploy the pkt.red contracts',
    summary: DEPLOYS[plan.kind],
    facts: [...token, feeFact(transaction)],
    warnings: ['The contracts are unaudited.', ...caution],
    signedFields: technicalFacts(transaction),
    approveLabel: 'Deploy',
  };
}
