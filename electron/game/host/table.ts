import { randomBytes } from 'node:crypto';
import { hexlify } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Message, Signed, SignedMessage } from '#shared/game/message';
import type { SignedPermit } from '#shared/game/permit';
import { Referee, type Opening } from '#shared/game/referee';
import { RULE_SETS, SEATS, type Terms } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import { MAX_MESSAGES } from '#shared/game/transcript';
import { REASON_TEXT } from '#shared/game/verdict';
import type { Address, Hex } from '#shared/primitives';
import { Emitter } from '../../support/emitter';
import { Queue } from '../../support/queue';
import { recoverSigner } from '../../support/secp256k1';
import { REORG_DEPTH, type WatchProgress } from '../escrow-watch';
import { replay } from '../replay';
import { domainOf, signGameMessage } from '../signing';
import { checkFunds } from './player-funds';
import type { HostContext, TableRecord } from './context';

/** Leaves room in the transcript for the Offer, Ready, five Reveals and Settle. */
const MAX_STAKES = MAX_MESSAGES - SEATS - 3;

export interface Timing {
  /** Seconds from a table's opening to its `startBy`. */
  fillSeconds: number;
  revealWindow: number;
}

/** One table's state. Every change is on disk before anyone can see it. */
export class Table {
  readonly changed = new Emitter();
  readonly opening: Opening;
  /** When a seat was last taken, on the process's own clock. */
  lastSeatedAt = performance.now();
  readonly #changes = new Queue();
  #record: TableRecord;
  #referee: Referee;

  constructor(
    private readonly context: HostContext,
    record: TableRecord,
  ) {
    this.#record = record;
    ({ referee: this.#referee, opening: this.opening } = replay(record.transcript));
  }

  static async open(context: HostContext, terms: Terms, timing: Timing): Promise<Table> {
    const head = await context.chain.head();
    const secret = hexlify(randomBytes(32));
    const fields = {
      provider: context.account.address,
      commitment: commitmentTo(secret),
      amount: terms.amount,
      rules: BigInt(RULE_SETS.indexOf(terms.rules)),
      feeBps: BigInt(terms.feeBps),
      startBy: (await context.chain.now(head)) + BigInt(timing.fillSeconds),
      revealWindow: BigInt(timing.revealWindow),
    };
    const referee = new Referee(domainOf(context.network, context.deployment), recoverSigner);
    admit(referee, await signGameMessage(context, { type: 'Offer', fields }));

    const fromBlock = Math.max(0, head.number - REORG_DEPTH);
    const { transcript } = referee;
    const table = new Table(context, {
      secret,
      transcript,
      fromBlock,
      seated: [],
      startAttempted: false,
    });
    await context.store.write(table.session, 'live', table.record);
    return table;
  }

  get session(): Hex {
    return this.opening.session;
  }

  get record(): Readonly<TableRecord> {
    return this.#record;
  }

  get referee(): Referee {
    return this.#referee;
  }

  get isSeating(): boolean {
    const { seats, stakes, verdict } = this.#referee;
    const hasRoom = this.#record.seated.length < SEATS && stakes.size < MAX_STAKES;
    return hasRoom && !seats && verdict.verdict === 'incomplete';
  }

  /** Whether this very message is in the transcript already. */
  holds({ signature }: SignedMessage): boolean {
    return this.#referee.messages.some((message) => message.signature === signature);
  }

  /** `owed` is what the player has staked at this host's other tables that have yet to start. */
  stake(
    stake: Signed<'Stake'>,
    permit: SignedPermit | undefined,
    owed: () => bigint,
  ): Promise<void> {
    return this.#changes.run(async () => {
      if (this.holds(stake)) return;
      refuseFor(this.#referee.objection(stake));
      if (!this.isSeating) throw new HongbaoError('provider-refused', 'The table is full.');

      const { amount, startBy } = this.opening.offer;
      const player = stake.signer;
      const need = { amount: amount + owed(), startBy };
      const { shortfall, permit: usable } = await checkFunds(
        this.context,
        { player, permit },
        need,
      );
      if (shortfall) throw new HongbaoError('insufficient-funds', shortfall);
      await this.#commit({ seated: [...this.#record.seated, { player, permit: usable }] }, stake);
      this.lastSeatedAt = performance.now();
    });
  }

  reveal(reveal: Signed<'Reveal'>): Promise<void> {
    return this.#changes.run(async () => {
      if (!this.holds(reveal)) await this.#commit({}, reveal);
    });
  }

  /** Signs one of the host's own messages, and appends it. */
  announce(message: Message): Promise<void> {
    return this.#changes.run(async () =>
      this.#commit({}, await signGameMessage(this.context, message)),
    );
  }

  /** Their Stakes stay in the transcript, and their seats go to whoever comes next. */
  unseat(players: Address[]): Promise<void> {
    const keeps = ({ player }: { player: Address }) => !players.includes(player);
    return this.#changes.run(() => this.#commit({ seated: this.#record.seated.filter(keeps) }));
  }

  noteStartAttempt(): Promise<void> {
    return this.#changes.run(() => this.#commit({ startAttempted: true }));
  }

  /** It is no news to anyone, so nothing is told. */
  noteProgress(progress: WatchProgress): Promise<void> {
    return this.#changes.run(async () => {
      const record = { ...this.#record, progress };
      await this.context.store.write(this.session, 'live', record);
      this.#record = record;
    });
  }

  async finish(): Promise<void> {
    await this.#changes.run(() => this.context.store.finish(this.session, this.#record));
    this.changed.emit();
  }

  async #commit(change: Partial<TableRecord>, message?: SignedMessage): Promise<void> {
    if (message) admit(this.#referee, message);
    const record = { ...this.#record, ...change, transcript: this.#referee.transcript };
    try {
      await this.context.store.write(this.session, 'live', record);
    } catch (error) {
      this.#referee = replay(this.#record.transcript).referee;
      throw error;
    }
    this.#record = record;
    this.changed.emit();
  }
}

function refuseFor(reason: keyof typeof REASON_TEXT | undefined): void {
  if (reason) throw new HongbaoError('invalid-input', `${reason}: ${REASON_TEXT[reason]}.`);
}

function admit(referee: Referee, message: SignedMessage): void {
  refuseFor(referee.admit(message));
}
