import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, toFailure } from '#shared/errors';
import type { Opening } from '#shared/game/referee';
import { SEATS } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import { encodeMessage } from '#shared/game/transcript';
import type { GameAction, GameView } from '#shared/game/view';
import { withoutNode } from '#shared/network';
import type { Chain } from '../../chain/chain';
import type { Call } from '../../chain/reader';
import type { Sender } from '../../sending/sender';
import type { Signer } from '../../signing/signer';
import { Emitter } from '../../support/emitter';
import { Loop, type Pause } from '../../support/loop';
import { Queue } from '../../support/queue';
import { EscrowWatch, type Sighting } from '../escrow-watch';
import { GameCalls } from '../game-calls';
import type { Play, PlayedRecord } from '../record';
import { signGameMessage } from '../signing';
import type { GameStore } from '../store';
import { viewOf } from '../view';
import { ActionPrompts } from './action-prompts';
import type { HostClient } from './host-client';
import { HostLink } from './host-link';
import { Sight } from './sight';
import {
  assess,
  claimedSeats,
  isExposed,
  contradictions,
  knownSecrets,
  seatOf,
  type Knowledge,
  type Situation,
} from './situation';

/** An honest host's node can be this far ahead of ours. */
const NODE_LAG_MS = 5000;
const LAST_WORD_MS = 1500;
const UNSEEN_START =
  'The host says that the game has started, but the chain shows no start. Your secret stays sealed.';

export interface GameTools {
  store: GameStore;
  signer: Signer;
  sender: Sender;
  chain: Chain;
  host: HostClient;
}

/** Plays one signed Stake through to its end, acting on what the chain shows and nothing else. */
export class LiveGame {
  readonly changed = new Emitter();
  readonly #opening: Opening;
  readonly #watch: EscrowWatch;
  readonly #link: HostLink;
  readonly #prompts = new ActionPrompts((...asked) => this.#perform(...asked));
  readonly #calls: GameCalls;
  readonly #sentFor = new WeakMap<Call, GameAction>();
  readonly #sight: Sight;
  readonly #loop: Loop;
  readonly #saving = new Queue();
  #record: PlayedRecord;
  #seen?: { sighting: Sighting; situation: Situation; at: number };
  #stepProblem?: string | undefined;
  #newsAt = performance.now();
  /** Since when the host has claimed a start that the chain does not show. */
  #unseenSince?: number | undefined;

  constructor(
    private readonly tools: GameTools,
    record: PlayedRecord,
  ) {
    const { session, play } = record;
    this.#record = record;
    this.#link = new HostLink(tools.host, session, record.transcript);
    const { opening } = this.#link.referee;
    if (!opening) throw new TypeError('A replayed transcript has an Offer.');
    this.#opening = opening;

    this.#watch = new EscrowWatch(tools.chain, {
      ...play,
      opening,
      ownCommitment: commitmentTo(play.secret),
      claimedSeats: () => claimedSeats(this.#link.referee),
    });
    this.#sight = new Sight(tools.chain);
    this.#calls = new GameCalls(tools.chain);
    this.#calls.ended.subscribe(({ call, problem }) => {
      const action = this.#sentFor.get(call);
      if (action && problem) this.#prompts.failed(action, problem);
      this.#wake();
    });
    this.#loop = new Loop(
      () => this.#step(),
      (error) => {
        if (!hasCode(error, 'file-failed')) this.#sight.lose(toFailure(error).message);
        this.#stepProblem = toFailure(error).message;
        this.changed.emit();
      },
    );
    this.#link.changed.subscribe(() => this.#onHostNews());
    this.#prompts.changed.subscribe(() => {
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
    return {
      ...view,
      // Until it is stored as over, the result is not shown.
      phase: situation?.phase === 'over' ? 'ending' : (situation?.phase ?? 'seating'),
      endsAt: secondsLeft === undefined ? undefined : at + Number(secondsLeft) * 1000,
      actions: situation?.actions ?? [],
      asking: this.#prompts.asking,
      declined: this.#prompts.declined,
      problem:
        this.#stepProblem ??
        this.#sight.problem ??
        this.#prompts.problem ??
        this.#link.problem ??
        claimsStart,
      risk: !sighting || isExposed(this.#knowledge(sighting)) ? this.#sight.warning : undefined,
    };
  }

  act(action: GameAction): Promise<void> {
    return this.#prompts.run(action);
  }

  async stop(): Promise<void> {
    await this.#loop.stop();
    this.#link.stop();
    await this.#prompts.stop();
    this.#calls.stop();
    await this.#save({ progress: this.#watch.progress }).catch(() => undefined);
  }

  #onHostNews(): void {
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

  #knowledge(sighting: Sighting): Knowledge {
    const { referee, stakeRefused } = this.#link;
    return { opening: this.#opening, referee, play: this.#record.play, sighting, stakeRefused };
  }

  async #step(): Promise<Pause> {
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
    const isUnseen = this.#link.referee.seats && sighting.stage === 'unstarted';
    this.#unseenSince = isUnseen ? (this.#unseenSince ?? Date.now()) : undefined;

    if (situation.phase === 'seating')
      this.#link.deliver({ message: stake, permit, isStake: true });
    else
      this.#link.deliver(
        reveal && situation.mayReveal ? { message: reveal, isStake: false } : undefined,
      );
    this.#prompts.update(situation.actions);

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
    return this.tools.chain.pauseAfter(sighting.isSearching ? performance.now() : this.#newsAt);
  }

  async #keepProgress(): Promise<void> {
    const progress = this.#watch.progressSince(this.#record.play.progress);
    // Losing it costs only another search.
    if (progress) await this.#save({ progress }).catch(() => undefined);
  }

  async #perform(action: GameAction, signal: AbortSignal, isInsisted: boolean): Promise<void> {
    const { signer, chain } = this.tools;
    const { account, deployment, secret } = this.#record.play;
    const { session, offer } = this.#opening;
    if (action === 'reveal') {
      const signatory = { signer, account, network: chain.network, deployment, offer, signal };
      const reveal = await signGameMessage(signatory, {
        type: 'Reveal',
        fields: { session, secret },
      });
      const signed = { reveal: encodeMessage(reveal) };
      // It can be signed again after a crash, so a full disk must not hold it back.
      await this.#save(signed).catch(() => {
        this.#record = { ...this.#record, play: { ...this.#record.play, ...signed } };
      });
      return;
    }

    const sighting = this.#seen?.sighting;
    const game = sighting?.onChain?.game;
    if (!sighting || !game) throw new TypeError('Only a started game has anything to do.');
    const knowledge = this.#knowledge(sighting);
    const { escrow } = this.#watch;
    const calls = {
      'reveal-on-chain': () =>
        escrow.recording({ session, game }, [{ seat: seatOf(knowledge), secret }])[0] ?? {},
      settle: () =>
        escrow.settle(
          game,
          knownSecrets(knowledge).filter((each) => each !== undefined),
        ),
      expire: () => escrow.expire(game),
    };
    const call = calls[action]();
    this.#sentFor.set(call, action);
    await this.#calls.send(this.tools.sender, call, {
      account,
      game: { deployment, offer },
      signal,
      isInsisted,
    });
  }

  #save(change?: Partial<Play>): Promise<void> {
    return this.#saving.run(async () => {
      const before = this.#record;
      const { transcript, verdict } = this.#link;
      const findings = [...new Set([...before.play.findings, ...this.#link.findings])];
      const isSame =
        transcript === before.transcript && findings.length === before.play.findings.length;
      if (before.play.outcome || (isSame && !change)) return;

      const play = { ...before.play, findings, ...change };
      const record = { ...before, transcript, verdict: verdict.verdict, play };
      await this.tools.store.save(record);
      this.#record = record;
    });
  }
}
