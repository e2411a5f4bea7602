import type { AccountChoice } from '../account';
import type { ActivityPage, Allowance, Contact, Holding, Quote, Recipient } from '../payments';
import type { Address } from '../primitives';
import type { Balance } from './networks';

/** Whatever moves money names its network, so that a switch in between cannot redirect it. */
export interface Sender {
  networkId: string;
  account: AccountChoice;
}

export interface Order extends Sender {
  /** As typed. */
  to: string;
  /** Absent for ETH. */
  token?: Address | undefined;
  amount: bigint | 'max';
}

export interface PaymentCalls {
  /** On the current network: PKT, ETH, then the other tokens that answer. */
  balances(address: Address): Balance[];
  /** The same, with the tokens that do not answer. */
  holdings(address: Address): Holding[];
  /** Reads a token's contract, and adds nothing. */
  inspectToken(typedAddress: string): Holding['currency'];
  addToken(typedAddress: string): void;
  removeToken(address: Address): void;

  checkRecipient(input: Omit<Order, 'amount'>): Recipient;
  /** With an empty `to`, it prices a payment to an ordinary account. */
  quotePayment(order: Order): Quote;
  sendPayment(order: Order): void;

  activity(input: Sender & { offset: number; limit: number }): ActivityPage;
  speedUpTransaction(input: Sender & { id: string }): void;
  cancelTransaction(input: Sender & { id: string }): void;

  allowances(sender: Sender): Allowance[];
  revokeAllowance(input: Sender & { escrow: Address }): void;

  contacts(): Contact[];
  /** Renames the address if it is already there. */
  saveContact(input: { address: string; name: string }): void;
  removeContact(address: Address): void;
}
