import { hexlify } from 'ethers';
import { hasCode, toFailure } from '#shared/errors';
import type { SignedPermit } from '#shared/game/permit';
import type { Referee } from '#shared/game/referee';
import { encodeMessage, openEnvelope } from '#shared/game/transcript';
import type { Verdict } from '#shared/game/verdict';
import { judgeFrames } from '#shared/game/verifier';
import type { Finding } from '#shared/game/view';
import type { Hex } from '#shared/primitives';
import { Emitter, type Unsubscribe } from '../../support/emitter';
import { Loop, type Pause } from '../../support/loop';
import { replay } from '../replay';
import type { HostClient } from './host-client';

/** Asking now and then finds a link that died unannounced. */
const REFRESH_MS = 20_000;
const RESEND_MS = 3000;
const STAKE_TRIES = 3;

/**
 * One game's traffic with its host, kept apart from the chain so that a host that hangs can delay
 * nothing that protects the stake. Every message is checked, and none is taken back.
 */
export class HostLink {
  readonly changed = new Emitter();
  readonly referee: Referee;
  readonly findings = new Set<Finding>();
  /** The longest that the host has shown. It ends in a bad message if the host sent one. */
  transcript: Hex;
  verdict: Verdict;
  /** Why the host cannot be reached or will not take our message, if so. */
  problem: string | undefined;
  /** The host's reason, once it has turned the Stake down for good. */
  stakeRefusal: string | undefined;

  #stakeRefusals = 0;
  readonly #frames: Hex[];
  readonly #loop: Loop;
  readonly #subscriptions: Unsubscribe[];
  #outgoing?: { message: Hex; permit?: SignedPermit | undefined; isStake: boolean } | undefined;

  constructor(
    private readonly host: HostClient,
    private readonly session: Hex,
    transcript: Hex,
  ) {
    this.transcript = transcript;
    ({ referee: this.referee, verdict: this.verdict } = replay(transcript));
    this.#frames = this.referee.messages.map(encodeMessage);
    this.#loop = new Loop(
      () => this.#step(),
      (error) => this.#report(toFailure(error).message),
    );
    this.#subscriptions = [
      host.disconnected.subscribe(() => setTimeout(() => this.#loop.wake(), 250).unref()),
      host.tableChanged.subscribe((table) => {
        if (table.session === session) this.#absorb(table.transcript);
      }),
    ];
  }

  has(message: Hex): boolean {
    return this.#frames.includes(message);
  }

  /** Keeps sending a message until the transcript shows it. Nothing stops the sending. */
  deliver(
    outgoing: { message: Hex; permit?: SignedPermit | undefined; isStake: boolean } | undefined,
  ): void {
    const isNew = outgoing?.message !== this.#outgoing?.message;
    this.#outgoing = outgoing;
    if (isNew && outgoing) this.#loop.wake();
  }

  async refresh(subscribe: boolean): Promise<void> {
    this.#absorb(await this.host.transcript(this.session, { subscribe }));
  }

  stop(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe();
    this.#outgoing = undefined;
    void this.#loop.stop();
  }

  async #step(): Promise<Pause> {
    await this.refresh(true);
    const outgoing = this.#outgoing;
    if (!outgoing || this.has(outgoing.message)) {
      this.#report(undefined);
      return REFRESH_MS;
    }
    if (outgoing.isStake && this.stakeRefusal) return REFRESH_MS;
    try {
      this.#absorb(await this.host.submit(outgoing.message, outgoing.permit));
      this.#report(undefined);
    } catch (error) {
      if (!hasCode(error, 'provider-refused')) throw error;
      // A refusal can be a passing one, as when another of our tables is starting at that moment.
      if (outgoing.isStake && ++this.#stakeRefusals >= STAKE_TRIES)
        this.stakeRefusal = error.message;
      // A Reveal can be early for a host that has yet to count the start's confirmations.
      if (outgoing.isStake ? this.stakeRefusal : this.referee.seats) this.#report(error.message);
    }
    return this.has(outgoing.message) ? REFRESH_MS : RESEND_MS;
  }

  #absorb(transcript: Hex): void {
    const { seats } = this.referee;
    const heard = () => `${this.#frames.length} ${this.verdict.verdict} ${this.findings.size}`;
    const before = heard();
    const finding = this.#extendWith(transcript);
    if (finding) this.findings.add(finding);
    // A Reveal that was too early can be taken now that Ready has come.
    if (seats !== this.referee.seats && this.#outgoing?.isStake === false) this.#loop.wake();
    // Repeating itself gets a host no attention, or it could have us exhaust our own node.
    if (heard() !== before) this.changed.emit();
  }

  #extendWith(transcript: Hex): Finding | undefined {
    let envelope;
    try {
      envelope = openEnvelope(transcript);
    } catch {
      return 'bad-message';
    }
    const { domain, frames } = envelope;
    const known = this.#frames;
    const agrees =
      domain.chainId === this.referee.domain.chainId &&
      domain.escrow === this.referee.domain.escrow &&
      frames.every((frame, index) => index >= known.length || hexlify(frame) === known[index]);
    if (!agrees) return 'rewrote-transcript';
    // A late or repeated copy.
    if (frames.length <= known.length) return undefined;

    this.verdict = judgeFrames(this.referee, envelope);
    this.transcript = transcript;
    known.push(
      ...frames.slice(known.length, this.referee.messages.length).map((frame) => hexlify(frame)),
    );
    if (this.verdict.verdict !== 'invalid') return undefined;
    return this.verdict.reason === 'wrong-payout' ? 'wrong-payout' : 'bad-message';
  }

  #report(problem: string | undefined): void {
    if (problem === this.problem) return;
    this.problem = problem;
    this.changed.emit();
  }
}
