import { formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { Fact, FactValue, PromptSubject } from '#shared/prompt';
import type { Approver, Prompt, PromptRequest } from '../signing/approver';
import { childController } from '../support/abort';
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

function subjectLines({ title, summary, network, facts, warnings }: PromptSubject): string[] {
  const where = network && `${network.name}${network.playMoney ? ' (play money)' : ''}`;
  const networkFacts: Fact[] = where
    ? [{ label: 'Network', value: { kind: 'text', text: where } }]
    : [];
  return [
    '',
    title,
    summary,
    ...factLines([...networkFacts, ...facts]),
    ...warnings.map((warning) => `  ! ${warning}`),
  ];
}

class TerminalPrompt implements Prompt {
  readonly #ended: AbortController;
  #signedFields: Fact[];

  constructor(
    private readonly request: PromptRequest,
    private readonly terminal: Terminal,
    private readonly passwords: Passwords,
    private readonly yes: boolean,
  ) {
    this.#ended = childController(terminal.signal);
    this.#signedFields = request.subject.signedFields;
    const withdraw = () => this.#ended.abort(request.signal?.reason);
    request.signal?.addEventListener('abort', withdraw, { signal: this.signal });
  }

  get signal(): AbortSignal {
    return this.#ended.signal;
  }

  async decide(): Promise<boolean> {
    const { subject, preview } = this.request;
    this.terminal.say(...subjectLines(subject));
    if (preview && !this.yes) this.terminal.say(...previewLines(await preview(this.signal)));
    if (!this.yes) return /^y(es)?$/i.test(await this.#ask(`${subject.approveLabel}? [y/N] `));
    this.terminal.say('Approved by --yes.');
    return true;
  }

  /** Only a device gives instructions, so this is the moment to show what to compare it with. */
  instruct(instruction: string): void {
    this.terminal.say(...factLines(this.#signedFields), instruction);
    this.#signedFields = [];
  }

  async askPassword(problem?: string) {
    if (problem && !this.passwords.canRetry) throw new HongbaoError('wrong-password', problem);
    if (problem) this.terminal.say(problem);
    return { password: await this.passwords.existing(undefined, this.signal), keepUnlocked: true };
  }

  askPin(problem?: string): Promise<string> {
    if (problem) this.terminal.say(problem);
    this.terminal.say('Type the positions of your PIN’s digits in the grid on the device:');
    this.terminal.say('  7 8 9', '  4 5 6', '  1 2 3');
    return this.#ask('PIN: ', true);
  }

  async askPassphrase(canEnterOnDevice: boolean) {
    const question = 'Type the passphrase on the device? [y/N] ';
    if (canEnterOnDevice && /^y(es)?$/i.test(await this.#ask(question))) {
      return { passphrase: '', onDevice: true };
    }
    return { passphrase: await this.#ask('Passphrase: ', true), onDevice: false };
  }

  close(): void {
    this.#ended.abort();
  }

  async #ask(question: string, hidden = false): Promise<string> {
    const answer = await this.terminal.ask(question, { hidden, signal: this.signal });
    if (answer !== undefined) return hidden ? answer : answer.trim();
    const remedy = hidden ? 'Run this in a terminal.' : 'Run this in a terminal, or add --yes.';
    throw new HongbaoError('cancelled', `The input ended before an answer. ${remedy}`);
  }
}

export function terminalApprover(
  terminal: Terminal,
  passwords: Passwords,
  { yes }: { yes: boolean },
): Approver {
  return { open: (request) => new TerminalPrompt(request, terminal, passwords, yes) };
}
