import type { AccountChoice } from '../account';
import type { PartyFunds, PartyView, Wish } from '../party/view';
import type { Address } from '../primitives';

/** Changes are announced under the topic `party`. */
export interface PartyCalls {
  /** The one party that the user is at. It is there again after a restart. */
  party(): PartyView | null;
  /** The name that the user last gave at one. */
  partyName(): string | null;
  /**
   * Resolves once there is a link. With no `networkId` it is for play money; with one, what it will
   * cost is put to the user first.
   */
  hostParty(input: {
    networkId?: string | undefined;
    stake: bigint;
    greeting: string;
    name: string;
    account: AccountChoice;
  }): void;
  /** Resolves at once. The party's `stage` and `problem` say how it goes. */
  joinParty(input: { link: string; name: string; account: AccountChoice }): void;
  /** For the host this ends the party, which is refused while a game is under way. */
  leaveParty(): void;
  wishInParty(wish: Wish): void;

  /** Each gets a welcome gift; one who is in already gets another. One approval, or none for play money. */
  admitGuests(guests: Address[]): void;
  turnAwayGuest(guest: Address): void;
  /** Has someone who is holding up the game watch instead. */
  benchGuest(guest: Address): void;
  setPartyBots(count: number): void;
  refillParty(): void;

  /** On the current network. Null if the user has never hosted a party there. */
  partyFunds(): PartyFunds | null;
  takeBackPartyFunds(to: Address): void;
}
