import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Message } from '#shared/game/message';
import { SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import type { Hex } from '#shared/primitives';
import { escrowOf, type AnyEscrow } from '../../chain/contracts/escrow-of';
import type { CallRequest } from '../../sending/sender';
import type { GameOnChain, GameTimes } from '../escrow-watch';
import type { GameCalls } from '../game-calls';
import type { Budget } from './budget';
import type { HostContext } from './context';
import { allSecrets, dueUnsettled, type DueCall, type Position } from './due-calls';
import type { Table } from './table';

/** Takes one game from its confirmed start to the call that ends it. */
export class Endgame {
  readonly #escrow: AnyEscrow;
  /** Who waits to hear that the bond is safe. */
  readonly #leavers: { resolve: () => void; reject: (error: unknown) => void }[] = [];
  #hasStalled = false;
  #lastActedAt = 0n;

  constructor(
    private readonly context: HostContext,
    private readonly budget: Budget,
    private readonly table: Table,
    private readonly calls: GameCalls,
  ) {
    this.#escrow = escrowOf(context.chain, context.deployment);
  }

  /** The next step keeps no secret back. Resolves once the call that saves the bond has gone out. */
  prepareToLeave(): Promise<void> {
    return new Promise((resolve, reject) => this.#leavers.push({ resolve, reject }));
  }

  /** Answers those who wait to leave: they may, unless there is an error. */
  answerLeavers(error?: unknown): void {
    for (const { resolve, reject } of this.#leavers.splice(0))
      if (error) reject(error);
      else resolve();
  }

  /** After the deadline the host's secret is public, and a withholder could choose to finish. */
  async assertTakesReveals(deadline: bigint): Promise<void> {
    if (this.#escrow.version === 1) return;
    // The shared clock can be a moment behind the one by which the secret was let out.
    if ((await this.context.now()) > deadline || this.#lastActedAt > deadline)
      throw new HongbaoError('provider-refused', 'The time to reveal has passed.');
  }

  async step(onChain: GameOnChain, times: GameTimes, now: bigint): Promise<void> {
    this.#lastActedAt = now;
    const { table } = this;
    const { session, players, commitments } = onChain.game;
    // A table restored from a backup can lack the Stakes. Its game then ends by the chain alone.
    const hasStakes = players.every((player) => table.referee.stakes.has(player));
    if (hasStakes && !table.referee.seats)
      await this.#announce({ type: 'Ready', fields: { session, players, commitments } });

    const known = players.map(
      (player, seat) => table.referee.secrets.get(player) ?? onChain.revealed[seat],
    );
    const isLeaving = this.#leavers.length > 0;
    const position = { ...onChain, times, now, known, ownSecret: table.record.secret, isLeaving };
    const secrets = allSecrets(position);
    const failures: unknown[] = [];
    if (secrets)
      await this.#settle(position, secrets).catch((error: unknown) => failures.push(error));

    const due = secrets && failures.length === 0 ? [] : dueUnsettled(this.#escrow, position);
    if (due.length > 0) this.#noteStall(position);
    // One call that fails does not hold back the next.
    for (const each of due) {
      await this.#send(each, isLeaving).catch((error: unknown) => {
        if (each.kind === 'own-secret') this.answerLeavers(error);
        failures.push(error);
      });
    }
    if (isLeaving) this.answerLeavers();
    if (failures.length > 0) throw failures[0];
  }

  async #settle({ game, ownSecret: secret, isLeaving }: Position, secrets: Hex[]): Promise<void> {
    const { session, referee } = this.table;
    // A transcript can be closed only if all five secrets came as signed Reveals.
    if (referee.secrets.size === SEATS && !referee.settlement) {
      const payouts = payoutsOf(settle(game.terms, secret, secrets.slice(0, SEATS)));
      await this.#announce({ type: 'Settle', fields: { session, secret, payouts } });
    }
    await this.#send({ kind: 'settle', call: this.#escrow.settle(game, secrets) }, isLeaving);
  }

  /** A host that is leaving has no later chance, so it tries even a call that has kept failing. */
  #send({ kind, call }: DueCall, isInsisted: boolean): Promise<void> {
    const { sender, account, deployment } = this.context;
    const request: CallRequest = { account, game: { deployment }, isInsisted };
    if (kind === 'own-secret') return this.calls.send(sender, call, request);
    return this.budget.sparingBonds(
      (beforeSigning) => this.calls.send(sender, call, { ...request, beforeSigning }),
      kind === 'settle' ? this.table.session : undefined,
    );
  }

  /** The escrow needs none of these, so a full disk that stops one must not stop the game. */
  async #announce(message: Message): Promise<void> {
    await this.table.announce(message).catch((error: unknown) => {
      if (!hasCode(error, 'file-failed')) throw error;
      this.context.log('warn', 'message-not-stored', { type: message.type, ...toFailure(error) });
    });
  }

  #noteStall({ game: { session }, known }: Position): void {
    const missing = known.filter((secret) => secret === undefined).length;
    if (!this.#hasStalled) this.context.log('info', 'table-stalled', { session, missing });
    this.#hasStalled = true;
  }
}
