import { HongbaoError, hasCode } from '#shared/errors';
import type { Purpose } from '#shared/payments';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { NodeRefusal } from '../chain/node/refusal';
import type { Call } from '../chain/reader';
import type { Signer } from '../signing/signer';
import { Lanes } from '../support/queue';
import { newEntry, purposeOf, signDraft, versionOf } from './draft';
import type { Draft, SendRequest, SignedVersion } from './draft';
import { isGameCall, isReveal, savesStake, statusOf, transactionOf } from './entry';
import { waitingVersion, type Entry } from './entry';
import { Look } from './follow';
import { countsOf, type NonceChoice, type NonceWish } from './nonces';
import type { Outbox } from './outbox';
import { priceCall, withinMeans, type Estimate } from './pricing';
import { TooLate, draftReplacement, isStuck, isWorthRaising } from './replacement';
import type { Replacement } from './replacement';
import { assertMayRetry, leastGasAfter, waitAfter } from './retries';
import { Turns, type Turn } from './turns';

const ASKED_AGAIN =
  'Another transaction from this account went first, so this one must be signed again. ' +
  'It has not been sent.';
const FILLS_GAP =
  'An earlier transaction from this account did not go out, which holds up a later one. ' +
  'This empty payment to yourself takes its place.';
/** After a quicker signature, the node's counts from before it are as good as new ones. */
const COUNTS_FRESH_MS = 200;

/** Signs at a nonce, with these warnings in the prompt. It is called again if the nonce is lost. */
type SignAt<Signed> = (choice: NonceChoice, signal?: AbortSignal) => Promise<Signed>;

type Sending = Turn & NonceWish & Pick<Entry, 'deployment' | 'isForeign'>;

export interface CallRequest extends SendRequest {
  /** A person asks for it now, however often it has failed. */
  isInsisted?: boolean;
  /** The account is there only for such calls, so any other of its own may be hurried or cancelled. */
  clearsTheWay?: boolean;
  /** Hears a new transaction's price before it is signed, and throws to stop it. */
  beforeSigning?: (estimate: Estimate) => Promise<void>;
}

/**
 * The one way to send a transaction, for all that one approver signs. Each is stored before it is
 * broadcast. No nonce is held while a prompt is open: it is claimed after signing, and a request
 * that lost it is put again.
 */
export class Sender {
  readonly #turns = new Turns();
  readonly #repeats = new Lanes();
  readonly #hurrying = new Lanes();
  /** For each account whose fees could not be raised, when that is next tried. */
  readonly #setbacks = new Map<string, { count: number; until: number }>();

  constructor(
    readonly outbox: Outbox,
    private readonly signer: Signer,
  ) {}

  /**
   * Resolves once the call is stored and has been offered to the node. A game asks for its calls
   * again and again, and after restarts: one that is under way is then hurried instead of repeated.
   */
  send(chain: Chain, call: Call, request: CallRequest): Promise<Entry> {
    // Two who ask together must not both find that it has not been sent.
    const same = [chain.network.id, request.account.address, call.to, call.data].join();
    return this.#repeats.run(same, () => this.#sendOnce(chain, call, request), request.signal);
  }

  /** Resolves once it has its confirmations. */
  async sendAndConfirm(chain: Chain, call: Call, request: CallRequest): Promise<Entry> {
    const { id } = await this.send(chain, call, request);
    return this.outbox.confirmed(chain, id, request.signal);
  }

  /** `prepare` runs when the turn has come, so that it sees what was sent before. */
  sendDraft(
    chain: Chain,
    prepare: (nonce: number) => Promise<Draft>,
    { account, game, signal, warnings = [] }: SendRequest,
    isUrgent = false,
  ): Promise<Entry> {
    const from = account.address;
    const lane = chain.network.id + from;
    const sending = { from, lane, isUrgent, signal, deployment: game?.deployment };
    return this.#signAndSend(chain, sending, async (choice, signal) => {
      const asked = { account, game, signal, warnings: [...warnings, ...choice.warnings] };
      return signDraft(this.signer, chain, await prepare(choice.nonce), choice.nonce, asked);
    });
  }

  /** Another program's transaction. Its prompt, however long it stays open, holds up none of ours. */
  sendForeign(
    chain: Chain,
    request: Pick<Sending, 'from' | 'nonce' | 'signal'>,
    sign: SignAt<Hex>,
  ): Promise<Entry> {
    const lane = `${chain.network.id}${request.from} foreign`;
    return this.#signAndSend(
      chain,
      { ...request, lane, isUrgent: false, isForeign: true },
      async (...given) => versionOf(chain, await sign(...given)).version,
    );
  }

  async replace(chain: Chain, id: string, how: Replacement, request: SendRequest): Promise<Entry> {
    const { outbox } = this;
    const { network } = chain;
    const stuck = await outbox.journal.get(network, id);
    const { from, nonce, deployment } = stuck;
    if (from !== request.account.address)
      throw new HongbaoError('unknown-account', `That transaction was sent by ${from}.`);
    const filler = how === 'speed-up' && (await this.#fillGapBefore(chain, stuck, request));
    if (filler) return filler;

    const isUrgent = how === 'speed-up' && isReveal(stuck);
    const turn = { lane: network.id + from, isUrgent, signal: request.signal };
    return this.#turns.run(turn, async (signal) => {
      const look = new Look(outbox.journal, chain);
      const entry = await look.follow(await outbox.journal.get(network, id));
      const free = await outbox.freeBalance(chain, from, nonce);
      const draft = await draftReplacement(chain, entry, how, free);
      const asked = { account: request.account, game: deployment && { deployment }, signal };
      const version = await signDraft(this.signer, chain, draft, nonce, asked);

      if ((await chain.nonce(from, 'latest').catch(() => nonce)) > nonce) throw new TooLate();
      const add = (current: Entry): Entry => {
        return { ...current, versions: [...current.versions, version], problem: undefined };
      };
      const saved = await outbox.journal.update(network, id, add, mustGoOut(version, isUrgent));
      if (!saved) throw new TooLate();
      await outbox.broadcast(chain, saved, version);
      return saved;
    });
  }

  async #sendOnce(chain: Chain, call: Call, request: CallRequest): Promise<Entry> {
    const { address } = request.account;
    const purpose = purposeOf(call, request.game?.deployment);
    const tries = await this.#triesOf(chain, call, purpose, request);
    const standing = tries.findLast((entry) => ['pending', 'confirmed'].includes(statusOf(entry)));
    if (standing) return this.#hurry(chain, standing, request);

    const failures = tries.filter((entry) => statusOf(entry) === 'failed');
    if (!request.isInsisted) assertMayRetry(failures);
    const price = async () => {
      const [estimate, balance] = await Promise.all([
        priceCall(chain, address, call, leastGasAfter(failures)),
        chain.balance(address),
      ]);
      await request.beforeSigning?.(estimate);
      return { call, purpose, ...withinMeans(chain, estimate, balance - (call.value ?? 0n)) };
    };
    // A game's is priced before its turn, so that a host's many calls wait for the node together.
    const priced = isGameCall(purpose) ? await price() : undefined;
    const prepare = async () => priced ?? price();
    return this.sendDraft(chain, prepare, request, purpose.kind === 'reveal');
  }

  /** Earlier sendings of this very call, where doing it twice would only cost a second fee. */
  async #triesOf(chain: Chain, call: Call, purpose: Purpose, { account }: SendRequest) {
    if (!isGameCall(purpose) && purpose.kind !== 'revoke') return [];
    const tries = await this.outbox.live(chain, account.address, ({ versions: [first] }) => {
      const isAlike = first.purpose.kind === purpose.kind && first.purpose.to === purpose.to;
      return isAlike && transactionOf(first)?.data === call.data;
    });
    // An allowance can be given again after it was revoked.
    return isGameCall(purpose) ? tries : tries.filter(waitingVersion);
  }

  /** Sees to a call that is under way. */
  async #hurry(chain: Chain, standing: Entry, request: CallRequest): Promise<Entry> {
    const { watcher } = this.outbox;
    const own = waitingVersion(standing);
    // If the caller does not see what a confirmed call did, a reorganisation may have undone it.
    if (statusOf(standing) === 'confirmed') watcher.wake(chain, true);
    else watcher.watch(chain);
    if (!own || !isStuck(own, await chain.fees())) return standing;

    const lane = chain.network.id + standing.from;
    const attempt = async () => {
      const { count, until } = this.#setbacks.get(lane) ?? { count: 0, until: 0 };
      if (Date.now() < until && !request.isInsisted) return;
      try {
        await this.#unstick(chain, standing, request);
        this.#setbacks.delete(lane);
      } catch (error) {
        // Or the same bytes would be signed and refused at every step of the game.
        if (error instanceof NodeRefusal)
          this.#setbacks.set(lane, { count: count + 1, until: Date.now() + waitAfter(count + 1) });
        throw error;
      }
    };
    await this.#hurrying.run(lane, attempt, request.signal);
    return standing;
  }

  /** Raises the fee of a call that is stuck, and of the game's calls that stand before it. */
  async #unstick(chain: Chain, stuck: Entry, request: CallRequest): Promise<void> {
    if (await this.#fillGapBefore(chain, stuck, request)) return;
    const market = await chain.fees();
    for (const { entry, ...version } of await this.outbox.waiting(chain, stuck.from)) {
      const isOurs =
        entry.deployment?.escrow === stuck.deployment?.escrow &&
        (isGameCall(version.purpose) || version.purpose.to === stuck.from || entry.id === stuck.id);
      const isDue = isStuck(version, market) && isWorthRaising(version.transaction, market);
      if (entry.nonce > stuck.nonce || !isDue || !(isOurs || request.clearsTheWay)) continue;
      await this.replace(chain, entry.id, 'speed-up', request)
        .catch((error: unknown) => {
          // Such as the call of a game that someone else has ended since.
          if (!request.clearsTheWay || entry.id === stuck.id || !hasCode(error, 'rejected'))
            throw error;
          return this.replace(chain, entry.id, 'cancel', request);
        })
        .catch((error: unknown) => {
          if (!(error instanceof TooLate)) throw error;
        });
    }
  }

  #signAndSend(chain: Chain, sending: Sending, sign: SignAt<SignedVersion>): Promise<Entry> {
    const { outbox } = this;
    return this.#turns.run(sending, async (signal) => {
      for (let notes: string[] = []; ; notes = [ASKED_AGAIN]) {
        let counts = await countsOf(chain, sending.from);
        const countedAt = performance.now();
        const choice = await outbox.chooseNonce(chain, counts, sending);
        const version = await sign({ ...choice, warnings: [...notes, ...choice.warnings] }, signal);
        if (performance.now() - countedAt > COUNTS_FRESH_MS) {
          // If the node has just gone down, what was approved is kept and sent when it is back.
          counts = await countsOf(chain, sending.from, counts).catch(() => counts);
        }
        const claim = async () => {
          const { nonce, displaces } = await outbox.chooseNonce(chain, counts, sending);
          signal?.throwIfAborted();
          const isAsShown =
            nonce === choice.nonce && (!displaces || displaces.id === choice.displaces?.id);
          return isAsShown ? newEntry({ ...sending, ...counts }, nonce, version) : undefined;
        };
        const evenUnsaved = mustGoOut(version, sending.isUrgent);
        const entry = await outbox.journal.write(chain.network, claim, evenUnsaved);
        if (!entry) continue;
        await outbox.broadcast(chain, entry, version);
        if (choice.displaces) {
          const displace = (other: Entry) => ({ ...other, isDisplaced: true });
          // Its successor is on its way, so a failure here must not read as a failure to send.
          await outbox.journal
            .update(chain.network, choice.displaces.id, displace)
            .catch(() => undefined);
        }
        return entry;
      }
    });
  }

  /** A refused transaction leaves its nonce unused, and then no fee would get a later one mined. */
  async #fillGapBefore(chain: Chain, stuck: Entry, { account, signal }: SendRequest) {
    const { from, nonce, deployment } = stuck;
    const isUrgent = savesStake(stuck.versions[0].purpose);
    const counts = await countsOf(chain, from);
    const free = await this.outbox.chooseNonce(chain, counts, { from, isUrgent });
    if (free.nonce >= nonce) return undefined;

    const call = { to: from, value: 0n };
    const filledMeanwhile = new HongbaoError('already-exists', 'The gap has been filled.');
    const draft = async (at: number) => {
      if (at >= nonce) throw filledMeanwhile;
      return { call, purpose: purposeOf(call), ...(await priceCall(chain, from, call)) };
    };
    const request = { account, signal, game: deployment && { deployment }, warnings: [FILLS_GAP] };
    return this.sendDraft(chain, draft, request, isUrgent).catch((error: unknown) => {
      if (error !== filledMeanwhile) throw error;
      return undefined;
    });
  }
}

/** A full disk must not cost anyone their stake or their bond. */
function mustGoOut({ purpose, isCancellation }: SignedVersion, isUrgent: boolean): boolean {
  return isUrgent || (savesStake(purpose) && !isCancellation);
}
