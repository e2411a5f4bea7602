import type { Currency } from './amount';
import type { Caller } from './caller';
import type { ShownNetwork } from './network';
import type { Address } from './primitives';

export type FactValue =
  | { kind: 'text'; text: string }
  | { kind: 'code'; text: string }
  | { kind: 'address'; address: Address; name?: string }
  | { kind: 'amount'; amount: bigint; currency: Currency };

export interface Fact {
  label: string;
  value: FactValue;
  /** The one figure that the user must not miss. */
  prominent?: boolean;
}

export const GWEI: Currency = { symbol: 'gwei', decimals: 9 };

/** What a transaction offers to pay. With no tip, `perGas` is a plain gas price. */
export interface FeeTerms {
  gasLimit: bigint;
  perGas: bigint;
  tip?: bigint | undefined;
}

/** What a prompt is about, in a form that a window and a terminal can both show. */
export interface PromptSubject {
  title: string;
  summary: string;
  network?: ShownNetwork;
  /** What a transaction pays its fee in. */
  coin?: Currency | undefined;
  facts: Fact[];
  warnings: string[];
  /** The signed fields and hashes as a hardware wallet displays them, to compare. */
  signedFields: Fact[];
  approveLabel: string;
  /** Graver than warnings. */
  dangers?: string[] | undefined;
  /** The other program that asks, and when its request runs out. */
  outside?: { caller: Caller; expiresAt: number } | undefined;
  /** Present if the user may change them. */
  fees?: (FeeTerms & { most: bigint }) | undefined;
  /** Accounts from which the user picks those to approve. */
  accounts?: { address: Address; name?: string | undefined }[];
  /** The password asked for is a new one, to be typed twice. */
  wantsNewPassword?: boolean;
}

/** What a prompt wants from the user right now. */
export type PromptStep =
  | { kind: 'decide' }
  | { kind: 'password'; problem?: string }
  | { kind: 'pin'; problem?: string }
  | { kind: 'passphrase'; canEnterOnDevice: boolean; problem?: string }
  | { kind: 'wait'; instruction: string };

export type PromptReply =
  | { kind: 'approve'; accounts?: Address[] | undefined }
  | { kind: 'fees'; fees: FeeTerms }
  | { kind: 'reject' }
  | { kind: 'password'; password: string; keepUnlocked: boolean }
  | { kind: 'pin'; positions: string }
  | { kind: 'passphrase'; passphrase: string; onDevice: boolean };
