import type { AccountChoice } from '#shared/account';
import { HongbaoError, hasCode } from '#shared/errors';
import { encodeMessage } from '#shared/game/transcript';
import type { GameAction } from '#shared/game/view';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import type { AnyEscrow } from '../../chain/contracts/escrow-of';
import type { Call } from '../../chain/reader';
import { likelyFee, priceCall } from '../../sending/pricing';
import type { CallRequest, Sender } from '../../sending/sender';
import type { Signer } from '../../signing/signer';
import { Emitter, type Unsubscribe } from '../../support/emitter';
import { GameCalls } from '../game-calls';
import type { GasPayer, Guard } from '../guard/guard';
import { GuardPost } from '../guard/guard-post';
import type { Play } from '../record';
import { signGameMessage } from '../signing';
import { ActionQueue, type Perform } from './action-queue';
import { knownSecrets, seatOf, type Knowledge, type Situation } from './situation';

/** Gives the host a moment to act on a Reveal, or on the deadline, before the wallet pays. */
const HOST_FIRST_MS = 4000;
/** How soon a call that has not taken effect is hurried. A person has to approve that each time. */
const TAKE_EFFECT_MS = { guard: 10_000, person: 2 * 60_000 };
/** A guard that has not got the secret on-chain by then is no longer left to it alone. */
const GUARD_PATIENCE_MS = 5 * 60_000;
/** Each costs a request, and a wallet may hold thousands. */
const MOST_PAYERS_TRIED = 20;

export interface MoveTools {
  chain: Chain;
  signer: Signer;
  sender: Sender;
  guard?: Guard | undefined;
  /** The accounts that could be asked to pay for gas, the likeliest to sign first. */
  payers?: (seated: AccountChoice) => AccountChoice[];
}

export interface MoveContext {
  escrow: AnyEscrow;
  session: Hex;
  play: Pick<Play, 'account' | 'deployment'>;
  /** As of the last look at the chain. */
  knowledge(): Knowledge;
  onReveal(reveal: Hex): Promise<void>;
}

/**
 * Makes one game's moves. The Reveal is always the user's to approve. A transaction is the guard's
 * if it has the gas, and otherwise is put to the user. Neither ever waits for the other.
 */
export class Moves {
  readonly changed = new Emitter();
  readonly byPerson: ActionQueue;
  readonly guard: GuardPost;
  readonly #byGuard: ActionQueue;
  readonly #calls: GameCalls;
  readonly #sent = new WeakMap<Call, { action: GameAction; queue: ActionQueue }>();
  readonly #unsubscribe: Unsubscribe | undefined;
  #recordingDueSince?: number | undefined;
  /** The last Reveal prompt promised that a no would be followed by another at the start. */
  #owesQuestion = false;

  constructor(
    private readonly tools: MoveTools,
    private readonly game: MoveContext,
  ) {
    const { account, deployment } = game.play;
    const posted = { session: game.session, deployment, player: account.address };
    this.guard = new GuardPost(tools.guard, tools.chain, posted);
    const delayMs = (action: GameAction) => this.#delayOf(action);
    this.byPerson = new ActionQueue(this.#asPerson(), {
      delayMs,
      takeEffectMs: TAKE_EFFECT_MS.person,
    });
    this.#byGuard = new ActionQueue(this.#asGuard, { delayMs, takeEffectMs: TAKE_EFFECT_MS.guard });
    for (const { changed } of [this.byPerson, this.#byGuard]) {
      changed.subscribe(() => {
        this.guard.problem = this.#byGuard.problem ?? this.guard.problem;
        this.changed.emit();
      });
    }
    this.#calls = new GameCalls(tools.chain);
    this.#calls.ended.subscribe(({ call, problem }) => {
      const sent = this.#sent.get(call);
      if (sent && problem) sent.queue.failed(sent.action, problem);
      this.changed.emit();
    });
    this.#unsubscribe = tools.guard?.changed.subscribe(() => {
      this.guard.forget();
      this.guard.problem = undefined;
      this.changed.emit();
    });
  }

  get isGuarded(): boolean {
    const waited = performance.now() - (this.#recordingDueSince ?? Infinity);
    return this.guard.isReliable && waited < GUARD_PATIENCE_MS;
  }

  get isDeclined(): boolean {
    return this.byPerson.declined && !this.#owesQuestion;
  }

  get problem(): string | undefined {
    return this.byPerson.problem ?? this.guard.problem;
  }

  get nextInMs(): number {
    return Math.min(this.byPerson.nextInMs, this.#byGuard.nextInMs);
  }

  update({ phase, actions, canRecord }: Situation): void {
    if (phase === 'revealing' && this.#owesQuestion && this.byPerson.current !== 'reveal') {
      this.#owesQuestion = false;
      this.byPerson.askAgain('reveal');
    }
    const isRecordingDue = actions.includes('reveal-on-chain');
    this.#recordingDueSince = isRecordingDue
      ? (this.#recordingDueSince ?? performance.now())
      : undefined;

    const optional: GameAction[] = canRecord ? ['reveal-on-chain'] : [];
    const calls = actions.filter((action) => action !== 'reveal');
    if (calls.length === 0) this.guard.problem = undefined;
    this.#byGuard.update(this.guard.payer ? calls : [], optional);
    if (this.isGuarded)
      this.byPerson.update(
        actions.filter((action) => action === 'reveal'),
        [...optional, ...calls],
      );
    else this.byPerson.update(actions, optional);
  }

  /** With a `payer`, that account is asked, whatever the guard could do. */
  act(action: GameAction, payer?: AccountChoice): Promise<void> {
    if (action === 'reveal' || (!payer && !this.isGuarded)) return this.byPerson.run(action);
    return payer
      ? this.byPerson.run(action, true, this.#asPerson(payer))
      : this.#byGuard.run(action);
  }

  async stop(): Promise<void> {
    this.#unsubscribe?.();
    await Promise.all([this.byPerson.stop(), this.#byGuard.stop()]);
    this.#calls.stop();
  }

  /** Anyone can end a game, so the seats take turns rather than all pay for it. */
  #delayOf(action: GameAction): number {
    if (action === 'reveal') return 0;
    const turn = action === 'reveal-on-chain' ? 0 : 1 + Math.max(0, seatOf(this.game.knowledge()));
    return HOST_FIRST_MS + 2 * turn * this.tools.chain.paceMs;
  }

  readonly #asGuard: Perform = async (action, signal, isInsisted) => {
    const { guard } = this;
    const { payer } = guard;
    if (!payer) throw new HongbaoError('insufficient-funds', 'The guard has run out of gas.');
    const beforeSigning: CallRequest['beforeSigning'] =
      action === 'reveal-on-chain' ? undefined : (estimate) => guard.assertCanSpare(estimate);
    const request = { signal, isInsisted, beforeSigning, clearsTheWay: true };
    try {
      await this.#send(action, this.#byGuard, () => Promise.resolve(payer), request);
      guard.problem = undefined;
    } catch (error) {
      guard.forget();
      // Its rule's no is a fault, to be tried again and told of. A person's would be final.
      if (!hasCode(error, 'rejected')) throw error;
      throw new HongbaoError('forbidden', 'The guard may not sign what this game needs.');
    }
  };

  #asPerson(chosen?: AccountChoice): Perform {
    const { sender } = this.tools;
    const payer = async (call: Call) => ({
      sender,
      account: chosen ?? (await this.#payerOf(call)),
    });
    return (action, signal, isInsisted) =>
      action === 'reveal'
        ? this.#signReveal(signal)
        : this.#send(action, this.byPerson, payer, { signal, isInsisted });
  }

  async #payerOf(call: Call): Promise<AccountChoice> {
    const { chain, payers } = this.tools;
    const { account: seated } = this.game.play;
    const inOrder = payers?.(seated) ?? [seated];
    const fee = likelyFee(await priceCall(chain, seated.address, call));
    for (const account of inOrder.slice(0, MOST_PAYERS_TRIED))
      if ((await chain.balance(account.address)) >= fee) return account;
    return seated;
  }

  async #signReveal(signal: AbortSignal): Promise<void> {
    const { signer, chain } = this.tools;
    const { play, opening, sighting } = this.game.knowledge();
    const { account, deployment, secret } = play;
    const { session, offer } = opening;
    const deadline = sighting.startConfirmed ? sighting.times?.deadline : undefined;
    this.#owesQuestion = deadline === undefined;
    const game = { deployment, offer, deadline, isGuarded: this.isGuarded };
    const signatory = { signer, account, network: chain.network, ...game, signal };
    const reveal = await signGameMessage(signatory, {
      type: 'Reveal',
      fields: { session, secret },
    });
    await this.game.onReveal(encodeMessage(reveal));
  }

  async #send(
    action: GameAction,
    queue: ActionQueue,
    payerOf: (call: Call) => Promise<GasPayer>,
    request: Omit<CallRequest, 'account'>,
  ): Promise<void> {
    const knowledge = this.game.knowledge();
    const { play, opening, sighting } = knowledge;
    const call = callFor(action, this.game.escrow, knowledge);
    const { sender, account } = await payerOf(call);
    const game = {
      deployment: play.deployment,
      offer: opening.offer,
      deadline: sighting.times?.deadline,
    };
    this.#sent.set(call, { action, queue });
    await this.#calls.send(sender, call, { ...request, account, game });
  }
}

function callFor(action: GameAction, escrow: AnyEscrow, knowledge: Knowledge): Call {
  const { play, opening, sighting } = knowledge;
  const game = sighting.onChain?.game;
  const own = { seat: seatOf(knowledge), secret: play.secret };
  const [recording] = escrow.recording({ session: opening.session, game }, [own]);
  if (action === 'reveal-on-chain' && recording) return recording;
  if (!game) throw new TypeError('Only a game that is known whole can be ended.');
  const secrets = knownSecrets(knowledge).filter((each) => each !== undefined);
  return action === 'settle' ? escrow.settle(game, secrets) : escrow.expire(game);
}
