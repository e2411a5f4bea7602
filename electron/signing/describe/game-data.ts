import * as z from 'zod';
import { PKT, formatAmount, formatBasisPoints } from '#shared/amount';
import { sessionOf, toTypedData, type Offer } from '#shared/game/message';
import { permitTypedData, type Permit } from '#shared/game/permit';
import { CLASSIC_WARNING, feeOf, termsOf, type Terms } from '#shared/game/rules';
import { addressSchema, bytes32Schema, type Address, type Hex } from '#shared/primitives';
import { formatDuration, shorten } from '#shared/text';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import type { GameContext, SignRequest } from '../request';
import { code, moment, money, party, prominent, text, type Description } from './facts';
import { fieldsOf, hashesOf } from './typed-data';

type Explanation = Omit<Description, 'signedFields'>;

const GUARDED =
  'If the host stalls, Hongbao’s guard puts your secret on-chain and ends the game by itself, ' +
  'with no prompt. Keep Hongbao running.';
const UNGUARDED =
  'Hongbao’s guard has no gas here, so if the host stalls you must be there to approve a transaction.';

const budgetFields = z.object({ value: z.bigint(), nonce: z.bigint(), deadline: z.bigint() });
const stakeFields = z.object({ commitment: bytes32Schema, provider: addressSchema });
const revealFields = z.object({ secret: bytes32Schema });

/**
 * Explains a Permit, Stake or Reveal in a player's words. It rebuilds the message that it is about
 * to describe, and gives up unless that hashes to the very digest being signed.
 */
export function describeGameData(data: TypedData, request: SignRequest): Description | undefined {
  const explanation = explain(data, request);
  if (!explanation) return undefined;
  // The secret is left out: a terminal's output is often kept, and the Reveal may yet be rejected.
  const fields = fieldsOf(data).filter(({ label }) => label !== 'secret');
  return { ...explanation, signedFields: [...fields, ...hashesOf(data)] };
}

function explain(data: TypedData, { account, network, game }: SignRequest) {
  if (!network || !game) return undefined;
  const { chainId } = network;
  const { token, escrow } = game.deployment;
  const { digest } = hashTypedData(data);
  const isSigned = (candidate: TypedData) => hashTypedData(candidate).digest === digest;

  const budget = budgetFields.safeParse(data.message).data;
  if (budget) {
    const permit = { ...budget, owner: account.address, spender: escrow };
    return isSigned(permitTypedData(chainId, token, permit))
      ? explainBudget(permit, token)
      : undefined;
  }

  const { offer } = game;
  const terms = offer && termsOf(offer);
  if (!offer || !terms) return undefined;
  const domain = { chainId, escrow };
  const session = sessionOf(domain, offer);

  const stake = stakeFields.safeParse(data.message).data;
  if (stake?.provider === offer.provider) {
    const fields = { ...stake, session, amount: offer.amount };
    if (isSigned(toTypedData(domain, { type: 'Stake', fields }))) {
      return explainStake(session, offer, terms, game);
    }
  }
  const reveal = revealFields.safeParse(data.message).data;
  if (reveal && isSigned(toTypedData(domain, { type: 'Reveal', fields: { ...reveal, session } }))) {
    return explainReveal(session, terms, game);
  }
  return undefined;
}

function explainBudget({ value, spender, deadline }: Permit, token: Address): Explanation {
  return {
    title: `Allow a budget of ${formatAmount(value, PKT)}`,
    summary:
      'Nothing moves now. The escrow can draw on this budget only for stakes that you approve ' +
      'one by one. It replaces any earlier budget.',
    facts: [
      party('Token', token),
      party('Escrow', spender),
      moment('Must be used by', deadline),
      prominent(money('Budget', value, PKT)),
    ],
    warnings: [],
    approveLabel: 'Allow budget',
  };
}

function explainStake(session: Hex, offer: Offer, terms: Terms, game: GameContext): Explanation {
  const fee = `${formatBasisPoints(terms.feeBps)} of one stake (${formatAmount(feeOf(terms), PKT)})`;
  const window = formatDuration(Number(offer.revealWindow));
  return {
    title: `Stake ${formatAmount(terms.amount, PKT)}`,
    summary: `The smallest of five draws pays for the red packet. ${game.isGuarded ? GUARDED : UNGUARDED}`,
    facts: [
      code('Table', shorten(session)),
      party('Host', offer.provider),
      party('Token', game.deployment.token),
      money('Amount', terms.amount, PKT),
      text('Fee', terms.feeBps === 0 ? 'None' : fee),
      text('Rule set', terms.rules === 'fair' ? 'Fair' : 'Classic'),
      moment('Starts by', offer.startBy),
      text('Time to reveal', `${window} from the start`),
      prominent(money('Most you can lose', terms.amount, PKT)),
    ],
    warnings: terms.rules === 'classic' ? [CLASSIC_WARNING] : [],
    approveLabel: 'Approve stake',
  };
}

function explainReveal(session: Hex, { amount }: Terms, game: GameContext): Explanation {
  const { deadline, deployment, isGuarded } = game;
  const forfeit = isGuarded
    ? 'If you reject this, the guard puts your secret on-chain instead, which costs gas.'
    : `If you do not reveal, you forfeit your ${formatAmount(amount, PKT)}. ` +
      'After rejecting, you can reopen this request until the deadline.';
  const isHeld = deadline === undefined;
  return {
    title: 'Reveal your secret',
    summary: isHeld
      ? 'Hongbao holds this until the table’s start is confirmed, and only then sends it. ' +
        'It costs nothing more. If you reject it now, you are asked again at the start.'
      : 'The table has started and all stakes are in escrow. Revealing costs nothing more.',
    facts: [
      code('Table', shorten(session)),
      party('Token', deployment.token),
      ...(isHeld ? [] : [moment('Reveal by', deadline)]),
      prominent(money('Your stake', amount, PKT)),
    ],
    warnings: isHeld ? [] : [forfeit],
    approveLabel: 'Approve reveal',
  };
}
