import { randomBytes } from 'node:crypto';
import { hexlify } from 'ethers';
import type { AccountChoice } from '#shared/account';
import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { permitTypedData, type Permit, type SignedPermit } from '#shared/game/permit';
import type { Opening } from '#shared/game/referee';
import { sameTerms } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import { encodeMessage } from '#shared/game/transcript';
import type { Readiness, TableListing } from '#shared/game/view';
import type { Hex } from '#shared/primitives';
import { Token } from '../../chain/contracts/token';
import type { Signer } from '../../signing/signer';
import { REORG_DEPTH, assertCanFollow } from '../escrow-watch';
import type { PlayedRecord } from '../record';
import { signGameMessage, type Signatory } from '../signing';
import { gameId } from '../store';
import { checkReadiness, type Circumstances, type Promised } from './readiness';
import { objectionTo, openingAt, type Venue } from './venue';

export interface SeatRequest {
  venue: Venue;
  table: Pick<TableListing, 'session' | 'terms'>;
  account: AccountChoice;
  /** What to allow the escrow, should the present allowance not cover this stake. */
  budget: bigint;
  /** Take only this table, and not another with the same terms. */
  exactly?: boolean;
  signal?: AbortSignal | undefined;
}

/** Reserves a seat and gets the Stake signed. No signature has left the process when it returns. */
export async function sitDown(
  signer: Signer,
  request: SeatRequest,
  circumstances: Circumstances,
): Promise<PlayedRecord> {
  const { venue, table, account } = request;
  if (account.address === venue.provider)
    throw new HongbaoError(
      'forbidden',
      'This account hosts these tables, so it cannot sit at one. Use another.',
    );
  const { promised, guard } = circumstances;
  await guard?.topUp(venue.chain);
  const readiness = await checkReadiness(venue, account.address, circumstances);
  if (readiness.pkt < table.terms.amount) {
    const stake = formatAmount(table.terms.amount, PKT);
    const message = `The stake is ${stake}, but this account has ${formatAmount(readiness.pkt, PKT)} to play with.`;
    throw new HongbaoError('insufficient-funds', message);
  }

  await assertCanFollow(venue.chain, venue.deployment, table.session);
  const transcript = await venue.host.reserve(table.session, account.address, !request.exactly);
  const opening = openingAt(venue, transcript);
  try {
    return await signUp(signer, request, { opening, transcript, readiness, promised });
  } catch (error) {
    venue.host.release(opening.session, account.address).catch(() => undefined);
    throw error;
  }
}

async function signUp(
  signer: Signer,
  { venue, table, account, budget, signal }: SeatRequest,
  seat: { opening: Opening; transcript: Hex; readiness: Readiness; promised: Promised },
): Promise<PlayedRecord> {
  const { chain, deployment, hostUrl } = venue;
  const { network } = chain;
  const { opening, transcript, readiness, promised } = seat;
  const { session, offer, terms } = opening;

  const head = await chain.head();
  const objection = sameTerms(terms, table.terms)
    ? objectionTo(opening, network, await chain.now(head))
    : 'Its terms are not the ones that were listed.';
  if (objection) {
    throw new HongbaoError(
      'provider-misbehaved',
      `Hongbao will not stake at this table. ${objection}`,
    );
  }

  const signatory = { signer, account, network, deployment, offer, signal };
  const needed = terms.amount + promised.amount;
  let permit: SignedPermit | undefined;
  if (readiness.budget < terms.amount) {
    const nonce = await new Token(chain, deployment.token).permitNonce(account.address);
    // Of two Permits with one nonce only the first to be used counts, so each must cover both tables.
    if (promised.permits.some((other) => other.nonce === nonce && other.value < needed)) {
      const message =
        'Your budget is taken by a table that has yet to start. Sit down here once it has.';
      throw new HongbaoError('insufficient-funds', message);
    }
    permit = await signBudget(signatory, {
      value: budget > needed ? budget : needed,
      nonce,
      deadline: offer.startBy,
    });
  }

  const secret = hexlify(randomBytes(32));
  const { provider, amount } = offer;
  const fields = { session, provider, amount, commitment: commitmentTo(secret) };
  const { warnings, isGuarded } = readiness;
  const stake = encodeMessage(
    await signGameMessage({ ...signatory, warnings, isGuarded }, { type: 'Stake', fields }),
  );

  const createdAt = Date.now();
  const fromBlock = Math.max(0, head.number - REORG_DEPTH);
  const where = { account, network, deployment, hostUrl, fromBlock };
  const play = { ...where, secret, stake, permit, findings: [], opened: false };
  const id = gameId(createdAt, session, account.address);
  return { id, createdAt, transcript, session, terms, verdict: 'incomplete', play };
}

async function signBudget(
  { signer, account, network, deployment, signal }: Signatory,
  terms: Pick<Permit, 'value' | 'nonce' | 'deadline'>,
): Promise<SignedPermit> {
  const permit = { owner: account.address, spender: deployment.escrow, ...terms };
  const data = permitTypedData(network.chainId, deployment.token, permit);
  const payload = { kind: 'typed-data', data } as const;
  const signature = await signer.sign({ account, payload, network, game: { deployment }, signal });
  return { ...permit, signature: signature.serialized };
}
