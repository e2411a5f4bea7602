import type { Address } from '#shared/primitives';
import type { PromptSubject } from '#shared/prompt';
import type { Keystore } from '../accounts/keystore/keystore';
import type { Dialogue } from '../accounts/wallet';
import { requireApproval } from '../signing/approver';
import { newPasswordProblem } from '../vault/vault';
import type { Call } from './api';
import { askRules, type Desk } from './desk';
import { refusal } from './errors';
import { metaOf, type Question } from './questions';

const PASSWORD_TRIES = 3;

type Wording = Pick<PromptSubject, 'title' | 'summary' | 'approveLabel'> & Partial<PromptSubject>;

function subjectOf(wording: Wording, { caller, expiresAt }: Call): PromptSubject {
  return { facts: [], warnings: [], signedFields: [], outside: { caller, expiresAt }, ...wording };
}

/** The accounts that can sign, as far as a rule or the user lets this caller see them. */
export async function listAccounts(desk: Desk, call: Call): Promise<Address[]> {
  const { trail, signal } = call;
  const held = desk.keys.manager.signers().map(({ account }) => account);
  const offered = [...new Set(held.map(({ address }) => address))];
  const accounts = held.map(({ address, url }) => ({ address: address.toLowerCase(), url }));
  const question: Question = {
    hook: 'ApproveListing',
    request: { accounts, meta: metaOf(call.caller) },
  };

  let chosen = offered;
  if (await askRules(await desk.rules()?.inForce(), question, call)) {
    trail.note({ decidedBy: 'rule' });
  } else {
    const names = await desk.keys.labels.all().catch(() => undefined);
    const wording = {
      title: 'Show your accounts',
      summary: 'It will see the addresses that you pick. That does not let it sign or spend.',
      accounts: offered.map((address) => ({ address, name: names?.[address] })),
      approveLabel: 'Show',
    };
    chosen = [];
    const choose = (picked: Address[]) => {
      chosen = offered.filter((address) => picked.includes(address));
    };
    await trail.asked();
    const subject = subjectOf(wording, call);
    const prompt = desk.frontend.approverFor(question).open({ subject, signal, choose });
    await requireApproval(prompt, trail).finally(() => prompt.close());
  }
  trail.note({ details: { shown: `${chosen.length} of ${offered.length}` } });
  return chosen;
}

export async function createWithAskedPassword(keystore: Keystore, dialogue: Dialogue) {
  let problem: string | undefined;
  for (let tries = 0; tries < PASSWORD_TRIES; tries++) {
    const { password } = await dialogue.askPassword(problem);
    problem = newPasswordProblem(password);
    if (!problem) return keystore.create(password);
  }
  throw refusal('account creation failed');
}

const NEW_ACCOUNT = {
  title: 'Create an account',
  summary: 'You choose its password and keep its key. The program learns only the address.',
  approveLabel: 'Create',
  wantsNewPassword: true,
};

/** No rule can approve this. */
export async function newAccount({ keys, frontend }: Desk, call: Call): Promise<Address> {
  const { trail, signal, caller } = call;
  await trail.asked();
  const prompt = frontend
    .approverFor({ hook: 'ApproveNewAccount', request: { meta: metaOf(caller) } })
    .open({ subject: subjectOf(NEW_ACCOUNT, call), signal });
  try {
    await requireApproval(prompt, trail);
    const { address, url } = await createWithAskedPassword(keys.keystore, prompt);
    trail.note({ account: address });
    frontend.notices('info', `Created ${address}. Back up ${url}, and remember its password.`);
    return address;
  } finally {
    prompt.close();
  }
}
