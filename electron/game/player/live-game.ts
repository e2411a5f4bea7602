import { setTimeout as sleep } from 'node:timers/promises';
import type { AccountChoice } from '#shared/account';
import { hasCode, toFailure } from '#shared/errors';
import type { Opening } from '#shared/game/referee';
import { SEATS } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import type { GameAction, GameView } from '#shared/game/view';
import { withoutNode } from '#shared/network';
import { partyBehind } from '#shared/party/rules';
import type { Hex } from '#shared/primitives';
import { Emitter } from '../../support/emitter';
import { Loop, type Pause } from '../../support/loop';
import { Queue } from '../../support/queue';
import { EscrowWatch, type Sighting } from '../escrow-watch';
import type { Play, PlayedRecord } from '../record';
import type { GameStore } from '../store';
import { viewOf } from '../view';
import { contradictions, isRevealLate } from './contradictions';
import type { HostClient } from './host-client';
import { HostLink } from './host-link';
import { Moves, type MoveTools } from './moves';
import { Sight } from './sight';
import { assess, claimedSeats, isExposed, type Knowledge, type Situation } from './situation';
import { proveAgain } from './venue';

/** An honest host's node can be this far ahead of ours. */
const NODE_LAG_MS = 5000;
const LAST_WORD_MS = 1500;
/** Longer than any game on a party's chain can last. */
const PARTY_GAME_MS = 2 * 60 * 60_000;
/** A host that ends its party waits a while for players to see how their game was paid. */
const LAST_LOOK_MS = 60_000;
const UNSEEN_START =
  'The host says that the game has started, but the chain shows no start. Your secret stays sealed.';

export interface GameTools extends MoveTools {
  store: GameStore;
  host: HostClient;
}

/** Plays one signed Stake through to its end, acting on what the chain shows and nothing else. */
export class LiveGame {
  readonly changed = new Emitter();
  readonly #opening: Opening;
  readonly #watch: EscrowWatch;
  readonly #link: HostLink;
  readonly #moves: Moves;
  readonly #sight: Sight;
  readonly #loop: Loop;
  readonly #saving = new Queue();
  #record: PlayedRecord;
  #seen?: { sighting: Sighting; situation: Situation; at: number };
  #stepProblem?: string | undefined;
  #newsAt = performance.now();
  /** Since when the host has claimed a start that the chain does not show. */
  #unseenSince?: number | undefined;
  /** The block in which the stake was first seen to be safe. */
  #safeSince?: number | undefined;
  #isLeaving = false;
  #abandonsAt: number;
  #lastReveal: Play['lastReveal'];

  constructor(
    private readonly tools: GameTools,
    record: PlayedRecord,
    /** Whether its contracts were checked just now. A stored game may have come from any file. */
    private isProven: boolean,
  ) {
    const { session, play } = record;
    this.#record = record;
    this.#lastReveal = play.lastReveal;
    this.#abandonsAt = record.createdAt + PARTY_GAME_MS;
    this.#link = new HostLink(tools.host, session, record.transcript);
    const { opening } = this.#link.referee;
    if (!opening) throw new TypeError('A replayed transcript has an Offer.');
    this.#opening = opening;

    this.#watch = new EscrowWatch(tools.chain, {
      ...play,
      opening,
      own: { player: play.account.address, commitment: commitmentTo(play.secret) },
      claimedSeats: () => claimedSeats(this.#link.referee),
    });
    this.#sight = new Sight(tools.chain);
    this.#moves = new Moves(tools, {
      escrow: this.#watch.escrow,
      session,
      play,
      knowledge: () => this.#knowledge(),
      onReveal: (reveal) => this.#hold(reveal),
    });
    this.#loop = new Loop(
      () => this.#step().catch((error: unknown) => this.#abandonOr(error)),
      (error) => {
        if (!hasCode(error, 'file-failed')) this.#sight.lose(toFailure(error).message);
        this.#stepProblem = toFailure(error).message;
        this.changed.emit();
      },
    );
    this.#link.changed.subscribe(() => this.#onHostNews());
    this.#moves.changed.subscribe(() => {
      this.#wake();
      this.changed.emit();
    });
  }

  get record(): PlayedRecord {
    return this.#record;
  }

  /** Resolves when the game is over, or has been stopped. */
  get ended(): Promise<void> {
    return this.#loop.ended;
  }

  /** Whether the escrow has yet to take this stake. */
  get awaitsStart(): boolean {
    return (this.#seen?.sighting.stage ?? 'unstarted') === 'unstarted';
  }

  get stakeRefusal(): string | undefined {
    return this.#link.stakeRefusal;
  }

  get isSafeToLeave(): boolean {
    const confirmed = this.tools.chain.confirmedHeight(this.#seen?.sighting.head ?? 0);
    return confirmed >= (this.#safeSince ?? Infinity);
  }

  view(): GameView {
    const { referee, verdict } = this.#link;
    const { sighting, situation, at = 0 } = this.#seen ?? {};
    const secondsLeft =
      sighting && situation?.until !== undefined ? situation.until - sighting.now : undefined;
    const claimsStart = at - (this.#unseenSince ?? at) > NODE_LAG_MS ? UNSEEN_START : undefined;
    const view = viewOf(
      this.#record,
      { referee, verdict, opening: this.#opening },
      sighting?.onChain,
    );
    if (view.phase === 'over') return view;
    const { byPerson, isGuarded, isDeclined } = this.#moves;
    return {
      ...view,
      // Until it is stored as over, the result is not shown.
      phase: situation?.phase === 'over' ? 'ending' : (situation?.phase ?? 'seating'),
      endsAt: secondsLeft === undefined ? undefined : at + Number(secondsLeft) * 1000,
      actions: situation?.actions ?? [],
      asking: byPerson.current,
      declined: isDeclined,
      isGuarded,
      canRecord: situation?.canRecord ?? false,
      isSafeToLeave: this.isSafeToLeave,
      problem:
        this.#stepProblem ??
        this.#sight.problem ??
        this.#moves.problem ??
        this.#link.problem ??
        (this.awaitsStart ? this.stakeRefusal : undefined) ??
        claimsStart,
      risk: !sighting || isExposed(sighting) ? this.#sight.warning : undefined,
    };
  }

  act(action: GameAction, payer?: AccountChoice): Promise<void> {
    return this.#moves.act(action, payer);
  }

  /** Has the secret put on-chain as soon as it may be, and not only once the game has stalled. */
  hurryToSafety(): void {
    this.#isLeaving = true;
    this.#wake();
  }

  /** Its party has ended. If the chain went with it, the game is given up. */
  expectNoChain(): void {
    this.#abandonsAt = Date.now() + (this.awaitsStart ? 0 : LAST_LOOK_MS);
    this.#wake();
  }

  async stop(): Promise<void> {
    await this.#loop.stop();
    this.#link.stop();
    await this.#moves.stop();
    await this.#save({ progress: this.#watch.progress }).catch(() => undefined);
  }

  #onHostNews(): void {
    this.#countReveals();
    // Another player's Stake or Reveal changes nothing on the chain, so it is no reason to ask.
    const { referee } = this.#link;
    const justReadied = referee.seats && !this.#seen?.sighting.onChain;
    const isComplete = referee.secrets.size === SEATS || referee.verdict.verdict !== 'incomplete';
    if (justReadied || isComplete) this.#wake();
    this.changed.emit();
  }

  #wake(): void {
    this.#newsAt = performance.now();
    this.#loop.wake();
  }

  #knowledge(sighting = this.#seen?.sighting): Knowledge {
    if (!sighting) throw new TypeError('Nothing is decided before the first look.');
    const { referee, stakeRefusal } = this.#link;
    const { network, paceMs } = this.tools.chain;
    const confirmingSeconds = BigInt(Math.round(((network.confirmations - 1) * paceMs) / 1000));
    const play = { ...this.#record.play, lastReveal: this.#lastReveal };
    return {
      opening: this.#opening,
      referee,
      play,
      sighting,
      stakeRefused: stakeRefusal !== undefined,
      confirmingSeconds,
      isLeaving: this.#isLeaving,
    };
  }

  #countReveals(): void {
    const count = this.#link.referee.secrets.size;
    if (!this.#seen || count === (this.#lastReveal?.count ?? 0)) return;
    const { sighting, at } = this.#seen;
    this.#lastReveal = { count, at: sighting.now + BigInt(Math.round((Date.now() - at) / 1000)) };
  }

  async #step(): Promise<Pause> {
    const { chain } = this.tools;
    if (!this.isProven) await proveAgain(chain, this.#record.play, this.#link.referee.domain);
    this.isProven = true;
    await this.#moves.guard.look();

    const { stake, permit, reveal } = this.#record.play;
    // The Reveal read above was signed before this look, so no older view of the chain can release it.
    const sighting = await this.#watch.look().catch(async (error: unknown) => {
      await this.#keepProgress();
      throw error;
    });
    const situation = assess(this.#knowledge(sighting));
    if (situation.phase !== this.#seen?.situation.phase) this.#newsAt = performance.now();
    this.#seen = { sighting, situation, at: Date.now() };
    this.#sight.saw(sighting);
    this.#countReveals();
    this.#safeSince = isExposed(sighting) ? undefined : (this.#safeSince ?? sighting.head);
    const isUnseen = this.#link.referee.seats && sighting.stage === 'unstarted';
    this.#unseenSince = isUnseen ? (this.#unseenSince ?? Date.now()) : undefined;

    if (situation.phase === 'seating')
      this.#link.deliver({ message: stake, permit, isStake: true });
    else
      this.#link.deliver(
        reveal && situation.mayReveal ? { message: reveal, isStake: false } : undefined,
      );
    this.#moves.update(situation);
    if (isRevealLate(this.#knowledge(sighting))) await this.#save({ revealedLate: true });

    const { outcome } = situation;
    if (outcome) {
      // The transcript's last message may still be on its way, but a dead host is not waited for.
      const lastWord = this.#link.refresh(false).catch(() => undefined);
      await Promise.race([lastWord, sleep(LAST_WORD_MS, undefined, { ref: false })]);
    }
    for (const finding of contradictions(this.#knowledge(sighting)))
      this.#link.findings.add(finding);
    const network = withoutNode(this.#record.play.network);
    if (!outcome) await this.#keepProgress();
    await this.#save(outcome && { outcome, network, progress: undefined });
    this.#stepProblem = undefined;
    this.changed.emit();
    if (outcome) return 'done';
    const pause = chain.pauseAfter(sighting.isSearching ? performance.now() : this.#newsAt);
    return Math.min(pause, this.#moves.nextInMs);
  }

  /** Only a party's play-money chain can be gone for good. */
  async #abandonOr(error: unknown): Promise<Pause> {
    if (!partyBehind(this.#record.play.network) || Date.now() < this.#abandonsAt) throw error;
    await this.#save({ outcome: { kind: 'abandoned' }, progress: undefined });
    return 'done';
  }

  async #keepProgress(): Promise<void> {
    const progress = this.#watch.progressSince(this.#record.play.progress);
    // Losing it costs only another search.
    if (progress) await this.#save({ progress }).catch(() => undefined);
  }

  async #hold(reveal: Hex): Promise<void> {
    // It can be signed again after a crash, so a full disk must not hold it back.
    await this.#save({ reveal }).catch(() => {
      this.#record = { ...this.#record, play: { ...this.#record.play, reveal } };
    });
  }

  #save(change?: Partial<Play>): Promise<void> {
    return this.#saving.run(async () => {
      const before = this.#record;
      const { transcript, verdict } = this.#link;
      const findings = [...new Set([...before.play.findings, ...this.#link.findings])];
      const lastReveal = this.#lastReveal;
      const isSame =
        transcript === before.transcript &&
        findings.length === before.play.findings.length &&
        lastReveal === before.play.lastReveal;
      if (before.play.outcome || (isSame && !change)) return;

      const play = { ...before.play, findings, lastReveal, ...change };
      const record = { ...before, transcript, verdict: verdict.verdict, play };
      await this.tools.store.save(record);
      this.#record = record;
    });
  }
}
