import { formatAmount } from '#shared/amount';
import { callerRows } from '#shared/caller';
import { HongbaoError } from '#shared/errors';
import { ARMING_MS } from '#shared/ipc/approval';
import type { Fact, FactValue, PromptSubject } from '#shared/prompt';
import type { Approver, Prompt, PromptRequest } from '../signing/approver';
import { text } from '../signing/describe/facts';
import { childController } from '../support/abort';
import { Queue } from '../support/queue';
import type { Passwords } from './passwords';
import { previewLines } from './preview-lines';
import type { Terminal } from './terminal';

function spell(value: FactValue): string {
  switch (value.kind) {
    case 'text':
    case 'code':
      return value.text;
    case 'address':
      return value.name ? `${value.address} (${value.name})` : value.address;
    case 'amount':
      return formatAmount(value.amount, value.currency);
  }
}

function factLines(facts: Fact[]): string[] {
  const width = facts.reduce((widest, { label }) => Math.max(widest, label.length), 0);
  return facts.flatMap(({ label, value }) =>
    spell(value)
      .split('\n')
      .map((line, index) => `  ${(index === 0 ? label : '').padEnd(width)}  ${line}`),
  );
}

function subjectLines(subject: PromptSubject): string[] {
  const {
    title,
    summary,
    network,
    facts,
    warnings,
    dangers = [],
    accounts = [],
    outside,
  } = subject;
  const caller = outside ? callerRows(outside.caller).map((row) => text(...row)) : [];
  const where = network && `${network.name}${network.playMoney ? ' (play money)' : ''}`;
  const networkFacts: Fact[] = where
    ? [{ label: 'Network', value: { kind: 'text', text: where } }]
    : [];
  return [
    '',
    title,
    summary,
    ...factLines([...networkFacts, ...facts]),
    ...accounts.map(
      (account, index) => `  [${index + 1}] ${spell({ kind: 'address', ...account })}`,
    ),
    ...dangers.map((danger) => `  !! ${danger}`),
    ...warnings.map((warning) => `  ! ${warning}`),
    ...(outside ? ['Asked by another program. These details are unverified:'] : []),
    ...factLines(caller),
  ];
}

const isYes = (answer: string) => /^y(es)?$/i.test(answer);

class TerminalPrompt implements Prompt {
  readonly #ended: AbortController;
  #signedFields: Fact[];
  #floor?: Promise<void>;
  #hasUsedFile = false;

  constructor(
    private readonly request: PromptRequest,
    private readonly terminal: Terminal,
    private readonly passwords: Passwords,
    private readonly yes: boolean,
    private readonly turns: Queue,
  ) {
    this.#ended = childController(terminal.signal);
    this.#signedFields = request.subject.signedFields;
    const withdraw = () => this.#ended.abort(request.signal?.reason);
    request.signal?.addEventListener('abort', withdraw, { signal: this.signal });
  }

  get signal(): AbortSignal {
    return this.#ended.signal;
  }

  get decider() {
    return this.yes ? 'yes-flag' : 'person';
  }

  async decide(): Promise<boolean> {
    const { subject, preview } = this.request;
    if (!this.yes) await this.#takeFloor();
    if (!subject.outside) this.terminal.say(...subjectLines(subject));
    if (preview && !this.yes) this.terminal.say(...previewLines(await preview(this.signal)));
    if (subject.accounts) return this.#choose(subject.accounts.map(({ address }) => address));
    if (!this.yes) return isYes(await this.#askArmed(`${subject.approveLabel}? [y/N] `));
    this.terminal.say('Approved by --yes.');
    return true;
  }

  /** Only a device gives instructions, so this is the moment to show what to compare it with. */
  instruct(instruction: string): void {
    this.terminal.say(...factLines(this.#signedFields), instruction);
    this.#signedFields = [];
  }

  async askPassword(problem?: string) {
    const { outside, wantsNewPassword } = this.request.subject;
    await this.#takeFloor();
    if (problem && this.#hasUsedFile) throw new HongbaoError('wrong-password', problem);
    this.#hasUsedFile = !this.passwords.canRetry;
    if (problem) this.terminal.say(problem);
    let password = await this.passwords.existing(undefined, this.signal);
    while (wantsNewPassword && password !== (await this.#ask('Repeat password: ', true))) {
      this.terminal.say('Passwords do not match.');
      password = await this.passwords.existing(undefined, this.signal);
    }
    // As in Clef, a password typed for another program opens the key for that one request.
    return { password, keepUnlocked: !outside };
  }

  async askPin(problem?: string): Promise<string> {
    await this.#takeFloor();
    if (problem) this.terminal.say(problem);
    this.terminal.say('Type the positions of your PIN’s digits in the grid on the device:');
    this.terminal.say('  7 8 9', '  4 5 6', '  1 2 3');
    return this.#ask('PIN: ', true);
  }

  async askPassphrase(canEnterOnDevice: boolean, problem?: string) {
    await this.#takeFloor();
    if (problem) this.terminal.say(problem);
    const question = 'Type the passphrase on the device? [y/N] ';
    if (canEnterOnDevice && isYes(await this.#ask(question))) {
      return { passphrase: '', onDevice: true };
    }
    return { passphrase: await this.#ask('Passphrase: ', true), onDevice: false };
  }

  close(): void {
    this.#ended.abort();
  }

  /** Games and other programs ask at any time, so each request has the terminal until it ends. */
  async #takeFloor(): Promise<void> {
    const { subject } = this.request;
    const needsFloor = subject.outside ?? (this.passwords.canRetry || !this.yes);
    if (!needsFloor) return;
    await (this.#floor ??= this.turns.hold(this.signal).then(() => {
      if (subject.outside) this.terminal.say(...subjectLines(subject));
    }));
  }

  async #choose(offered: string[]): Promise<boolean> {
    const answer = await this.#askArmed('Show which? [y for all, numbers such as 1,3, or N] ');
    const numbers = /^\d[\d,\s]*$/.test(answer) ? answer.split(/[,\s]+/).map(Number) : undefined;
    this.request.choose?.(offered.filter((_, index) => numbers?.includes(index + 1) ?? true));
    return numbers !== undefined || isYes(answer);
  }

  /** A yes typed for a request that has just vanished must not land on the next one. */
  async #askArmed(question: string): Promise<string> {
    const needsArming = this.request.subject.outside && process.stdin.isTTY;
    const armedAt = performance.now() + (needsArming ? ARMING_MS : 0);
    for (;;) {
      const answer = await this.#ask(question);
      if (performance.now() >= armedAt) return answer;
      this.terminal.say('That came too soon after the request appeared. Read it, then answer.');
    }
  }

  async #ask(question: string, hidden = false): Promise<string> {
    const answer = await this.terminal.ask(question, { hidden, signal: this.signal });
    if (answer !== undefined) return hidden ? answer : answer.trim();
    const cannotSkip = hidden || this.request.subject.outside;
    const remedy = cannotSkip ? 'Run this in a terminal.' : 'Run this in a terminal, or add --yes.';
    throw new HongbaoError('cancelled', `The input ended before an answer. ${remedy}`);
  }
}

export function terminalApprover(
  terminal: Terminal,
  passwords: Passwords,
  { yes }: { yes: boolean },
): Approver {
  const turns = new Queue();
  return {
    // `--yes` is for the command's own requests, never another program's.
    open: (request) =>
      new TerminalPrompt(request, terminal, passwords, yes && !request.subject.outside, turns),
  };
}
