import type { Address, Hex } from '../primitives';
import {
  hashDomain,
  messageDigest,
  type GameDomain,
  type Offer,
  type Signed,
  type SignedMessage,
} from './message';
import { SEATS, termsOf, type Terms } from './rules';
import { commitmentTo, payoutsOf, settle, type Settlement } from './settlement';
import { isSignedBy, type Recover } from './signature';
import { MAX_MESSAGES, encodeTranscript } from './transcript';
import type { Reason, Verdict } from './verdict';

/** A valid Offer, and what follows from it. */
export interface Opening {
  session: Hex;
  offer: Offer;
  terms: Terms;
}

export interface Seat {
  player: Address;
  commitment: Hex;
}

/**
 * Follows one game message by message, and admits only what the rules allow next. The verifier,
 * the provider and the player all keep their game in one of these.
 */
export class Referee {
  readonly #domainHash: Hex;
  readonly #messages: SignedMessage[] = [];
  readonly #stakes = new Map<Address, Signed<'Stake'>>();
  readonly #secrets = new Map<Address, Hex>();
  #opening?: Opening;
  #seats?: Seat[];
  #settlement?: Settlement;
  #cancelled = false;

  constructor(
    readonly domain: GameDomain,
    private readonly recover?: Recover,
  ) {
    this.#domainHash = hashDomain(domain);
  }

  get messages(): readonly SignedMessage[] {
    return this.#messages;
  }

  get opening(): Opening | undefined {
    return this.#opening;
  }

  /** In the order they arrived. */
  get stakes(): ReadonlyMap<Address, Signed<'Stake'>> {
    return this.#stakes;
  }

  /** Known from Ready on. */
  get seats(): readonly Seat[] | undefined {
    return this.#seats;
  }

  get secrets(): ReadonlyMap<Address, Hex> {
    return this.#secrets;
  }

  get settlement(): Settlement | undefined {
    return this.#settlement;
  }

  get transcript(): Hex {
    return encodeTranscript(this.domain, this.#messages);
  }

  get verdict(): Verdict {
    if (!this.#settlement) return { verdict: this.#cancelled ? 'cancelled' : 'incomplete' };
    const { loser } = this.#settlement;
    return { verdict: 'settled', loser, payouts: payoutsOf(this.#settlement) };
  }

  /** Appends the message, or changes nothing and gives the first reason against it. */
  admit(message: SignedMessage): Reason | undefined {
    const ruling = this.#rule(message);
    if (typeof ruling === 'string') return ruling;
    ruling();
    this.#messages.push(message);
    return undefined;
  }

  /** What `admit` would answer. */
  objection(message: SignedMessage): Reason | undefined {
    const ruling = this.#rule(message);
    return typeof ruling === 'string' ? ruling : undefined;
  }

  #rule(message: SignedMessage): Ruling {
    if (this.#messages.length >= MAX_MESSAGES) return 'malformed';
    const digest = messageDigest(this.#domainHash, message);
    if (!isSignedBy(message.signer, digest, message.signature, this.recover)) {
      return 'bad-signature';
    }

    const opening = this.#opening;
    if (message.type === 'Offer') return opening ? 'wrong-order' : this.#offer(message, digest);
    if (!opening) return 'wrong-order';
    if (message.fields.session !== opening.session) return 'wrong-session';
    if (this.#cancelled || this.#settlement) return 'wrong-order';

    switch (message.type) {
      case 'Stake':
        return this.#stake(message, opening);
      case 'Ready':
        return this.#ready(message, opening);
      case 'Reveal':
        return this.#reveal(message);
      case 'Settle':
        return this.#settle(message, opening);
      case 'Cancel':
        return this.#cancel(message, opening);
    }
  }

  #offer({ signer, fields: offer }: Signed<'Offer'>, session: Hex): Ruling {
    if (signer !== offer.provider) return 'wrong-signer';
    const terms = termsOf(offer);
    if (!terms) return 'wrong-terms';
    return () => (this.#opening = { session, offer, terms });
  }

  #stake(stake: Signed<'Stake'>, { offer }: Opening): Ruling {
    const { signer, fields } = stake;
    if (this.#seats || this.#stakes.has(signer)) return 'wrong-order';
    if (signer === offer.provider) return 'wrong-signer';
    if (fields.provider !== offer.provider || fields.amount !== offer.amount) return 'wrong-terms';
    return () => this.#stakes.set(signer, stake);
  }

  #ready({ signer, fields }: Signed<'Ready'>, { offer }: Opening): Ruling {
    if (this.#seats) return 'wrong-order';
    if (signer !== offer.provider) return 'wrong-signer';
    const seats = fields.players.flatMap((player, seat) => {
      const commitment = this.#stakes.get(player)?.fields.commitment;
      return commitment && commitment === fields.commitments[seat] ? [{ player, commitment }] : [];
    });
    if (new Set(seats.map(({ player }) => player)).size !== SEATS) return 'wrong-seats';
    return () => (this.#seats = seats);
  }

  #reveal({ signer, fields }: Signed<'Reveal'>): Ruling {
    if (!this.#seats || this.#secrets.has(signer)) return 'wrong-order';
    const seat = this.#seats.find(({ player }) => player === signer);
    if (!seat) return 'wrong-signer';
    if (commitmentTo(fields.secret) !== seat.commitment) return 'secret-mismatch';
    return () => this.#secrets.set(signer, fields.secret);
  }

  #settle({ signer, fields }: Signed<'Settle'>, { offer, terms }: Opening): Ruling {
    const secrets = this.#seats?.flatMap(({ player }) => this.#secrets.get(player) ?? []);
    if (secrets?.length !== SEATS) return 'wrong-order';
    if (signer !== offer.provider) return 'wrong-signer';
    if (commitmentTo(fields.secret) !== offer.commitment) return 'secret-mismatch';
    const settlement = settle(terms, fields.secret, secrets);
    if (payoutsOf(settlement).join() !== fields.payouts.join()) return 'wrong-payout';
    return () => (this.#settlement = settlement);
  }

  #cancel({ signer }: Signed<'Cancel'>, { offer }: Opening): Ruling {
    if (this.#seats) return 'wrong-order';
    if (signer !== offer.provider) return 'wrong-signer';
    return () => (this.#cancelled = true);
  }
}

/** A reason to refuse a message, or the change that admitting it makes. */
type Ruling = Reason | (() => unknown);
