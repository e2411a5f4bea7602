import type { Network } from '#shared/network';
import type { Keystore } from '../accounts/keystore/keystore';
import type { Labels } from '../accounts/labels';
import type { AccountManager } from '../accounts/manager';
import type { Chain } from '../chain/chain';
import type { Rules } from '../rules/rules';
import type { RuleNotices, Ruleset } from '../rules/ruleset';
import type { Sender } from '../sending/sender';
import { rejection, type Approver } from '../signing/approver';
import type { Signer } from '../signing/signer';
import type { Vault } from '../vault/vault';
import type { Call } from './api';
import type { Question } from './questions';
import type { SignedTransaction } from './requests/transaction-json';
import type { Selectors } from './selectors';

/** Where the user is: the approval window, a terminal, or a program on stdin and stdout. */
export interface Frontend {
  approverFor(question: Question): Approver;
  notices: RuleNotices;
  onApprovedTx?(result: SignedTransaction): void;
}

/** The network that is signed for, and the user's node on it if there is one. */
export interface Venue {
  network: Network;
  chain?: Chain | undefined;
}

/** All that answering another program takes. The functions give what holds at this moment. */
export interface Desk {
  keys: { manager: AccountManager; keystore: Keystore; labels: Labels };
  signer: Signer;
  sender: Sender;
  frontend: Frontend;
  selectors: Selectors;
  venue(): Promise<Venue>;
  isAdvanced(): boolean;
  vault(): Vault | undefined;
  rules(): Rules | undefined;
}

/** Whether a rule approves. Throws if one rejects. */
export async function askRules(
  ruleset: Ruleset | undefined,
  { hook, request }: Question,
  { trail, signal }: Call,
): Promise<boolean> {
  signal.throwIfAborted();
  if (!ruleset || hook === 'ApproveNewAccount') return false;
  const verdict = await ruleset.decide(hook, request);
  if (verdict !== 'reject') return verdict === 'approve';
  trail.note({ decidedBy: 'rule' });
  throw rejection();
}
