import { HongbaoError } from '#shared/errors';
import { ARMING_MS, type PromptView } from '#shared/ipc/approval';
import type { PromptReply, PromptStep, PromptSubject } from '#shared/prompt';
import { childController, untilAborted } from '../support/abort';
import { Emitter } from '../support/emitter';
import type { Approver, Prompt, PromptRequest } from './approver';

const WORKING: PromptStep = { kind: 'wait', instruction: 'One moment…' };

interface Entry {
  subject: PromptSubject;
  ended: AbortController;
  /** None until the wallet first has something to say, and then there is nothing to show. */
  step?: PromptStep;
  preview?: PromptView['preview'];
  ticket: number;
  shownAt?: number | undefined;
  answer?: ((reply: PromptReply) => void) | undefined;
}

/** The requests that wait for the user, and the rules for answering them. A window only draws it. */
export class PromptQueue implements Approver {
  readonly changed = new Emitter();
  readonly #entries = new Set<Entry>();
  #shown?: Entry | undefined;
  #lastTicket = 0;

  get isEmpty(): boolean {
    return this.#visible().length === 0;
  }

  open({ subject, preview, signal }: PromptRequest): Prompt {
    const entry: Entry = { subject, ended: childController(signal), ticket: 0 };
    const ended = entry.ended.signal;
    if (!ended.aborted) this.#entries.add(entry);
    ended.addEventListener('abort', () => {
      this.#entries.delete(entry);
      this.changed.emit();
    });

    entry.preview = preview && 'running';
    void preview?.(ended).then((result) => {
      entry.preview = result;
      this.changed.emit();
    });

    const ask = <Answer>(step: PromptStep, read: (reply: PromptReply) => Answer | false) => {
      const answered = new Promise<Answer>((resolve) => {
        this.#advance(entry, step, (reply) => {
          const answer = read(reply);
          if (answer === false)
            throw new HongbaoError('invalid-input', 'That does not answer the question.');
          this.#advance(entry, WORKING);
          resolve(answer);
        });
      });
      return untilAborted(answered, ended);
    };
    return {
      signal: ended,
      decide: () =>
        ask({ kind: 'decide' }, (reply) => reply.kind === 'approve' && reply).then(() => true),
      instruct: (instruction) => this.#advance(entry, { kind: 'wait', instruction }),
      askPassword: (problem) =>
        ask({ kind: 'password', problem }, (reply) => reply.kind === 'password' && reply),
      askPin: (problem) =>
        ask({ kind: 'pin', problem }, (reply) => reply.kind === 'pin' && reply.positions),
      askPassphrase: (canEnterOnDevice) =>
        ask(
          { kind: 'passphrase', canEnterOnDevice },
          (reply) => reply.kind === 'passphrase' && reply,
        ),
      close: () => entry.ended.abort(),
    };
  }

  /** What to draw now. A request that only waits for a device gives way to one that needs an answer. */
  show(): PromptView | null {
    const visible = this.#visible();
    const shown = visible.find((entry) => entry === this.#shown);
    const entry = shown?.answer
      ? shown
      : (visible.find(({ answer }) => answer) ?? shown ?? visible[0]);
    if (entry && entry !== this.#shown) entry.shownAt = undefined;
    this.#shown = entry;
    if (!entry?.step) return null;
    entry.shownAt ??= performance.now();
    return {
      ticket: entry.ticket,
      subject: entry.subject,
      step: entry.step,
      preview: entry.preview,
      othersWaiting: visible.length - 1,
    };
  }

  answer(ticket: number, reply: PromptReply): void {
    const entry = this.#shown;
    if (entry?.ticket !== ticket || entry.shownAt === undefined || entry.ended.signal.aborted) {
      throw new HongbaoError('cancelled', 'That request is no longer waiting.');
    }
    if (reply.kind === 'reject') {
      this.#reject(entry);
    } else if (reply.kind === 'approve' && performance.now() - entry.shownAt < ARMING_MS) {
      throw new HongbaoError(
        'forbidden',
        'A request cannot be approved in the moment that it appears.',
      );
    } else {
      entry.answer?.(reply);
    }
  }

  /** What closing the window means. The requests behind it have not been seen, so they stay. */
  rejectShown(): void {
    if (this.#shown) this.#reject(this.#shown);
  }

  rejectAll(): void {
    for (const entry of [...this.#entries]) this.#reject(entry);
  }

  #reject({ ended }: Entry): void {
    ended.abort(new HongbaoError('rejected', 'The request was rejected, and nothing was signed.'));
  }

  #visible(): Entry[] {
    return [...this.#entries].filter(({ step }) => step !== undefined);
  }

  #advance(entry: Entry, step: PromptStep, answer?: Entry['answer']): void {
    Object.assign(entry, { step, answer, ticket: ++this.#lastTicket, shownAt: undefined });
    this.changed.emit();
  }
}
