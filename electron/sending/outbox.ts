import { setTimeout as sleep } from 'node:timers/promises';
import { Transaction } from 'ethers';
import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Network } from '#shared/network';
import type { Address, Hex } from '#shared/primitives';
import type { Signer } from '../signing/signer';
import { Emitter } from '../support/emitter';
import type { Chain } from '../chain/chain';
import { NodeRefusal } from '../chain/node/connection';
import type { Call } from '../chain/reader';
import { foreignVersion, newEntry, purposeOf, signDraft } from './draft';
import type { Draft, SendRequest, SignedVersion } from './draft';
import { isReveal, waitingVersion, withRefusal, type Entry } from './entry';
import { follow } from './follow';
import { Journal } from './journal';
import { chooseNonce, countsOf, type Counts, type NonceChoice } from './nonces';
import { highestCost, priceCall } from './pricing';
import { draftReplacement, tooLate, type Replacement } from './replacement';
import { Turns, type Turn } from './turns';

const ASKED_AGAIN =
  'Another transaction from this account went first, so this one must be signed again. ' +
  'It has not been sent.';
const FILLS_GAP =
  'An earlier transaction from this account did not go out, which holds up a later one. ' +
  'This empty payment to yourself takes its place.';

/** Signs at a nonce, with these warnings in the prompt. It is called again if the nonce is lost. */
type SignAt<Signed> = (choice: NonceChoice, signal?: AbortSignal) => Promise<Signed>;

interface Sending extends Turn, Pick<Entry, 'from' | 'deployment' | 'isForeign'> {
  /** Chosen by another program. */
  nonce?: number | undefined;
}

/**
 * Sends the user's own transactions. Each is on disk before it is broadcast. No nonce is held while
 * a prompt is open: it is claimed after signing, and a request that lost it is put again.
 */
export class Outbox {
  readonly journal: Journal;
  /** Fires when there is a new transaction to follow. */
  readonly sent = new Emitter<Network>();
  readonly #turns = new Turns();

  constructor(folder: string) {
    this.journal = new Journal(folder);
  }

  /** Resolves once the call is stored and has been offered to the node. */
  async send(signer: Signer, chain: Chain, call: Call, request: SendRequest): Promise<Entry> {
    const { address } = request.account;
    const purpose = purposeOf(call, request.game?.deployment);
    if (['reveal', 'settle', 'expire', 'revoke'].includes(purpose.kind)) {
      // A game asks again after a restart. Doing one of these twice would only cost a second fee.
      const twin = (await this.waiting(chain, address)).find(
        ({ transaction }) => transaction.to === call.to && transaction.data === call.data,
      );
      if (twin) {
        this.sent.emit(chain.network);
        return (await this.#fillGapBefore(twin.entry, signer, chain, request)) ?? twin.entry;
      }
    }
    const draft = async () => ({ call, purpose, ...(await priceCall(chain, address, call)) });
    return this.sendDraft(signer, chain, draft, request, purpose.kind === 'reveal');
  }

  /** `prepare` runs when the turn has come, so that it sees what was sent before. */
  sendDraft(
    signer: Signer,
    chain: Chain,
    prepare: (nonce: number) => Promise<Draft>,
    request: SendRequest,
    isUrgent = false,
  ): Promise<Entry> {
    const { account, game, signal, warnings = [] } = request;
    const from = account.address;
    const lane = chain.network.id + from;
    const sending = { from, lane, isUrgent, signal, deployment: game?.deployment };
    return this.#signAndSend(chain, sending, async (choice, signal) => {
      const asked = { ...request, signal, warnings: [...warnings, ...choice.warnings] };
      return signDraft(signer, chain, await prepare(choice.nonce), choice.nonce, asked);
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
      async (...given) => foreignVersion(await sign(...given)),
    );
  }

  async replace(
    signer: Signer,
    chain: Chain,
    id: string,
    how: Replacement,
    request: Pick<SendRequest, 'account' | 'signal'>,
  ): Promise<Entry> {
    const { network } = chain;
    const stuck = await this.journal.get(network, id);
    const { from, nonce, deployment } = stuck;
    if (from !== request.account.address)
      throw new HongbaoError('unknown-account', `That transaction was sent by ${from}.`);
    const filler = how === 'speed-up' && (await this.#fillGapBefore(stuck, signer, chain, request));
    if (filler) return filler;
    const isUrgent = how === 'speed-up' && isReveal(stuck);
    const turn = { lane: network.id + from, isUrgent, signal: request.signal };
    return this.#turns.run(turn, async (signal) => {
      const entry = await follow(this.journal, chain, await this.journal.get(network, id));
      const draft = await draftReplacement(
        chain,
        entry,
        how,
        await this.freeEth(chain, from, nonce),
      );
      const game = deployment && { deployment };
      const version = await signDraft(signer, chain, draft, nonce, { ...request, game, signal });

      if ((await chain.nonce(from, 'latest').catch(() => nonce)) > nonce) throw tooLate();
      const saved = await this.journal.update(network, id, (current) => ({
        ...current,
        versions: [...current.versions, version],
        problem: undefined,
      }));
      if (!saved) throw tooLate();
      return this.#broadcast(chain, saved, version);
    });
  }

  /** Waits through outages and speed-ups for a block, and throws if something else took its place. */
  async minedVersion(chain: Chain, id: string, signal?: AbortSignal): Promise<Transaction> {
    for (let looks = 1; ; looks++) {
      const stored = await this.journal.get(chain.network, id);
      const { sighting, versions } = await follow(this.journal, chain, stored).catch(
        (error: unknown) => {
          if (!hasCode(error, 'network-unreachable', 'limit-exceeded')) throw error;
          return stored;
        },
      );
      const mined = versions.find(({ hash }) => hash === sighting?.hash);
      if (mined?.signed && !mined.isCancellation) return Transaction.from(mined.signed);
      if (mined || sighting?.status === 'replaced')
        throw new HongbaoError('transaction-failed', 'The transaction was cancelled or replaced.');
      await sleep(Math.min(50 * looks, 2000), undefined, { signal });
    }
  }

  /** The account's transactions that are not yet in a block. */
  async waiting(chain: Chain, from: Address) {
    const entries = await this.journal.live(chain.network, from);
    const next = await chain.nonce(from, 'latest');
    return entries.flatMap((entry) => {
      const version = entry.nonce < next ? undefined : waitingVersion(entry);
      return version ? { ...version, entry } : [];
    });
  }

  /** The balance, less the most that waiting transactions can take before the one at `nonce`. */
  async freeEth(chain: Chain, from: Address, nonce = Infinity): Promise<bigint> {
    // In this order a block in between is counted twice, and never not at all.
    const earlier = (await this.waiting(chain, from)).filter(({ entry }) => entry.nonce < nonce);
    const claimed = earlier.reduce((sum, { transaction }) => sum + highestCost(transaction), 0n);
    const free = (await chain.balance(from)) - claimed;
    return free > 0n ? free : 0n;
  }

  #signAndSend(chain: Chain, sending: Sending, sign: SignAt<SignedVersion>): Promise<Entry> {
    const { from, isUrgent } = sending;
    return this.#turns.run(sending, async (signal) => {
      for (let notes: string[] = []; ; notes = [ASKED_AGAIN]) {
        const counts = await countsOf(chain, from);
        const choice = await this.#choose(chain, sending, counts);
        const version = await sign({ ...choice, warnings: [...notes, ...choice.warnings] }, signal);
        // If the node has just gone down, what was approved is kept and sent when it is back.
        const countsNow = await countsOf(chain, from).catch(() => counts);
        const fresh = newEntry(sending, choice.nonce, version);
        const claim = this.journal.write(chain.network, async () => {
          const { nonce, displaces } = await this.#choose(chain, sending, countsNow);
          signal?.throwIfAborted();
          const isAsShown =
            nonce === choice.nonce && (!displaces || displaces.id === choice.displaces?.id);
          return isAsShown ? fresh : undefined;
        });
        const entry = await claim.catch((error: unknown) => {
          // A full disk must not cost anyone their stake.
          if (isUrgent && toFailure(error).code === 'file-failed') return fresh;
          throw error;
        });
        if (!entry) continue;
        await this.#broadcast(chain, entry, version);
        if (choice.displaces) await this.#markDisplaced(chain, choice.displaces);
        return entry;
      }
    });
  }

  async #choose(chain: Chain, wish: Omit<Sending, 'lane'>, counts: Counts) {
    return chooseNonce(counts, await this.journal.live(chain.network, wish.from), wish);
  }

  /** Its successor is already on its way, so a failure here must not read as a failure to send. */
  async #markDisplaced({ network }: Chain, { id }: Entry): Promise<void> {
    const marking = this.journal.update(network, id, (entry) => ({ ...entry, isDisplaced: true }));
    await marking.catch(() => undefined);
  }

  /** A refused transaction leaves its nonce unused, and then no fee would get a later one mined. */
  async #fillGapBefore(
    stuck: Entry,
    signer: Signer,
    chain: Chain,
    { account, signal }: SendRequest,
  ): Promise<Entry | undefined> {
    const { from, nonce } = stuck;
    const isUrgent = isReveal(stuck);
    const free = await this.#choose(chain, { from, isUrgent }, await countsOf(chain, from));
    if (free.nonce >= nonce) return undefined;
    const call = { to: from, value: 0n };
    const filledMeanwhile = new HongbaoError('already-exists', 'The gap has been filled.');
    const draft = async (at: number) => {
      if (at >= nonce) throw filledMeanwhile;
      return { call, purpose: purposeOf(call), ...(await priceCall(chain, from, call)) };
    };
    try {
      return await this.sendDraft(
        signer,
        chain,
        draft,
        { account, signal, warnings: [FILLS_GAP] },
        isUrgent,
      );
    } catch (error) {
      if (error === filledMeanwhile) return undefined;
      throw error;
    }
  }

  async #broadcast(chain: Chain, entry: Entry, { hash, signed }: SignedVersion): Promise<Entry> {
    try {
      await chain.broadcast(signed);
    } catch (error) {
      // With no answer it may have arrived all the same, so it stays pending and is sent again.
      if (error instanceof NodeRefusal && !(await chain.knows(hash).catch(() => true))) {
        const refused = (each: Entry) => withRefusal(each, hash, error.message);
        await this.journal.update(chain.network, entry.id, refused);
        throw error;
      }
    } finally {
      this.sent.emit(chain.network);
    }
    return entry;
  }
}
