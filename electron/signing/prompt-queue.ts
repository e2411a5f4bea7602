import { HongbaoError } from '#shared/errors';
import { ARMING_MS, type PromptView } from '#shared/ipc/approval';
import type { FeeTerms, PromptReply, PromptStep } from '#shared/prompt';
import { childController, untilAborted } from '../support/abort';
import { Emitter } from '../support/emitter';
import { rejection, type Approver, type Prompt, type PromptRequest } from './approver';
import { withFees } from './fee-terms';

const WORKING: PromptStep = { kind: 'wait', instruction: 'One moment…' };

interface Entry {
  request: PromptRequest;
  ended: AbortController;
  /** None until the wallet first has something to say, and then there is nothing to show. */
  step?: PromptStep;
  preview?: PromptView['preview'];
  previewing?: AbortController;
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

  open(request: PromptRequest): Prompt {
    const entry: Entry = { request, ended: childController(request.signal), ticket: 0 };
    const ended = entry.ended.signal;
    if (!ended.aborted) this.#entries.add(entry);
    ended.addEventListener('abort', () => {
      this.#entries.delete(entry);
      this.changed.emit();
    });
    if (!request.subject.outside) this.#startPreview(entry);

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
      decide: async () => {
        const approval = await ask(
          { kind: 'decide' },
          (reply) => reply.kind === 'approve' && reply,
        );
        request.choose?.(approval.accounts ?? []);
        return true;
      },
      instruct: (instruction) => this.#advance(entry, { kind: 'wait', instruction }),
      askPassword: (problem) =>
        ask({ kind: 'password', problem }, (reply) => reply.kind === 'password' && reply),
      askPin: (problem) =>
        ask({ kind: 'pin', problem }, (reply) => reply.kind === 'pin' && reply.positions),
      askPassphrase: (canEnterOnDevice, problem) =>
        ask(
          { kind: 'passphrase', canEnterOnDevice, problem },
          (reply) => reply.kind === 'passphrase' && reply,
        ),
      close: () => entry.ended.abort(),
    };
  }

  /**
   * What to draw now. A request that only waits for a device gives way to one that needs an answer,
   * and the wallet's own come next in line, so that other programs cannot hold up a Reveal.
   */
  show(): PromptView | null {
    const visible = this.#visible();
    const shown = visible.find((entry) => entry === this.#shown);
    const asking = visible.filter(({ answer }) => answer);
    const next = asking.find(({ request }) => !request.subject.outside) ?? asking[0];
    const entry = shown?.answer ? shown : (next ?? shown ?? visible[0]);
    if (entry && entry !== this.#shown) entry.shownAt = undefined;
    this.#shown = entry;
    if (!entry?.step) return null;
    entry.shownAt ??= performance.now();
    // Another program's preview waits until now, so that a flood of requests runs none.
    if (!entry.previewing) this.#startPreview(entry);
    return {
      ticket: entry.ticket,
      subject: entry.request.subject,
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
    } else if (reply.kind === 'fees') {
      this.#changeFees(entry, reply.fees);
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
    ended.abort(rejection());
  }

  /** The changed transaction is a new question: it is described, previewed and armed afresh. */
  #changeFees(entry: Entry, fees: FeeTerms): void {
    const { payload, amend } = entry.request;
    if (!amend || payload?.kind !== 'transaction' || entry.step?.kind !== 'decide') {
      throw new HongbaoError('forbidden', 'This request’s fees cannot be changed.');
    }
    entry.request = amend(withFees(payload.transaction, fees));
    this.#startPreview(entry);
    this.#advance(entry, entry.step, entry.answer);
  }

  #startPreview(entry: Entry): void {
    const { preview } = entry.request;
    entry.previewing?.abort();
    const { signal } = (entry.previewing = childController(entry.ended.signal));
    entry.preview = preview && 'running';
    void preview?.(signal).then((result) => {
      if (signal.aborted) return;
      entry.preview = result;
      this.changed.emit();
    });
  }

  #visible(): Entry[] {
    return [...this.#entries].filter(({ step }) => step !== undefined);
  }

  #advance(entry: Entry, step: PromptStep, answer?: Entry['answer']): void {
    Object.assign(entry, { step, answer, ticket: ++this.#lastTicket, shownAt: undefined });
    this.changed.emit();
  }
}
