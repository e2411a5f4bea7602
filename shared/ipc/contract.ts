// How a set of calls, declared once as an interface, looks from each side of the process boundary.
import type { Failure } from '../errors';

/** Errors cross as data, because the bridge would strip an Error of its code. */
export type Reply<Value> = { value: Value } | { failure: Failure };

export type InputOf<Call> = Call extends (...input: infer Input) => unknown ? Input[0] : never;
export type OutputOf<Call> = Call extends (...input: never) => infer Output ? Output : never;

/** What has changed. A window asks again for whatever it shows of that. */
export type Topic =
  | 'accounts'
  | 'app'
  | 'balances'
  | 'devices'
  | 'games'
  | 'hosting'
  | 'keys'
  | 'lobby'
  | 'networks'
  | 'party'
  | 'payments'
  | 'prompt'
  | 'signer';

export type Calling<Calls> = {
  [Name in keyof Calls]: (input: InputOf<Calls[Name]>) => Promise<Reply<OutputOf<Calls[Name]>>>;
};

/** What a preload exposes: one named function for each call, and a way to hear of changes. */
export type Bridge<Calls> = Calling<Calls> & {
  onChange(listener: (topic: Topic) => void): () => void;
};

export const CALL_CHANNEL = 'call';
export const CHANGE_CHANNEL = 'change';
