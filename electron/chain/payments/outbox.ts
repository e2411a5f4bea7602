import { setTimeout as sleep } from 'node:timers/promises';
import { Transaction } from 'ethers';
import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Network } from '#shared/network';
import type { Address } from '#shared/primitives';
import type { Signer } from '../../signing/signer';
import { Emitter } from '../../support/emitter';
import type { Chain } from '../chain';
import { NodeRefusal } from '../node/connection';
import type { Call } from '../reader';
import { newEntry, purposeOf, signDraft } from './draft';
import type { Draft, SendRequest, SignedVersion } from './draft';
import { mapVersions, standingVersion, waitingVersion, type Entry, type Version } from './entry';
import { follow } from './follow';
import { Journal } from './journal';
import { highestCost, priceCall } from './pricing';
import { draftReplacement, tooLate, type Replacement } from './replacement';
import { Turns } from './turns';

const ASKED_AGAIN =
  'Another transaction from this account went first, so this one must be signed again. ' +
  'It has not been sent.';
const QUEUED =
  'An earlier transaction from this account is still pending, and this one cannot be mined ' +
  'before it. You can speed that one up under Payments.';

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
        return twin.entry;
      }
    }
    const draft = async () => ({ call, purpose, ...(await priceCall(chain, address, call)) });
    return this.sendDraft(signer, chain, draft, request, purpose.kind === 'reveal');
  }

  /** `prepare` runs when the turn has come, so that it sees what was sent before. */
  sendDraft(
    signer: Signer,
    chain: Chain,
    prepare: () => Promise<Draft>,
    request: SendRequest,
    isUrgent = false,
  ): Promise<Entry> {
    const { address: from } = request.account;
    const turn = { lane: chain.network.id + from, isUrgent, signal: request.signal };
    return this.#turns.run(turn, async (signal) => {
      for (let isRepeat = false; ; isRepeat = true) {
        const draft = await prepare();
        const [mined, offered] = await Promise.all([
          chain.nonce(from, 'latest'),
          chain.nonce(from, 'pending'),
        ]);
        const nonce = await this.#firstFree(chain, from, offered);
        const notes = [...(isRepeat ? [ASKED_AGAIN] : []), ...(nonce > mined ? [QUEUED] : [])];
        const warnings = [...(request.warnings ?? []), ...notes];
        const version = await signDraft(signer, chain, draft, nonce, {
          ...request,
          warnings,
          signal,
        });

        // If the node has just gone down, what was approved is kept and sent when it is back.
        if ((await chain.nonce(from, 'pending').catch(() => nonce)) > nonce) continue;
        const fresh = newEntry(request, nonce, version);
        const claim = this.journal.write(chain.network, async () => {
          const isFree = (await this.#firstFree(chain, from, nonce)) === nonce;
          signal?.throwIfAborted();
          return isFree ? fresh : undefined;
        });
        const entry = await claim.catch((error: unknown) => {
          // A full disk must not cost anyone their stake.
          if (isUrgent && toFailure(error).code === 'file-failed') return fresh;
          throw error;
        });
        if (entry) return this.#broadcast(chain, entry, version);
      }
    });
  }

  async replace(
    signer: Signer,
    chain: Chain,
    id: string,
    how: Replacement,
    request: Pick<SendRequest, 'account' | 'signal'>,
  ): Promise<Entry> {
    const { network } = chain;
    const { from, nonce, versions, deployment } = await this.journal.get(network, id);
    if (from !== request.account.address)
      throw new HongbaoError('unknown-account', `That transaction was sent by ${from}.`);
    const isUrgent = how === 'speed-up' && versions[0].purpose.kind === 'reveal';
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

  /** The node may have lost, or not yet seen, what the journal holds. */
  async #firstFree(chain: Chain, from: Address, least: number): Promise<number> {
    const entries = await this.journal.live(chain.network, from);
    const taken = entries.filter((entry) => entry.sighting ?? standingVersion(entry));
    return taken.reduce((free, { nonce }) => (nonce === free ? free + 1 : free), least);
  }

  async #broadcast(chain: Chain, entry: Entry, { hash, signed }: SignedVersion): Promise<Entry> {
    try {
      await chain.broadcast(signed);
    } catch (error) {
      // With no answer it may have arrived all the same, so it stays pending and is sent again.
      if (error instanceof NodeRefusal && !(await chain.knows(hash).catch(() => false))) {
        const refuse = (version: Version) =>
          version.hash === hash ? { ...version, refusal: error.message } : version;
        await this.journal.update(chain.network, entry.id, (each) => mapVersions(each, refuse));
        throw error;
      }
    } finally {
      this.sent.emit(chain.network);
    }
    return entry;
  }
}
