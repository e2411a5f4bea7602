import { isDeepStrictEqual } from 'node:util';
import { id as hashText } from 'ethers';
import { hasCode } from '#shared/errors';
import type { Address } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { NodeRefusal, refusedAs } from '../chain/node/refusal';
import type { Receipt } from '../chain/schemas';
import { broadcast } from './broadcast';
import { isFromEarlierChain, isGameCall, itemOf, standingVersion, statusOf } from './entry';
import { transactionOf, waitingVersion, withRefusal } from './entry';
import type { Entry, Sighting, Version } from './entry';
import type { Journal } from './journal';

const TRANSFER_EVENT = hashText('Transfer(address,address,uint256)');
/** A node can count a nonce before it serves the receipt, and a wrong "replaced" invites paying twice. */
const RECEIPT_LAG_MS = 5000;
/** How long an ended transaction is still watched for a reorganisation: Ethereum's finality, and more. */
const AFTERCARE_MS = 20 * 60_000;
/** A game's failed call is kept until any game would be over, so that its tries can be counted. */
const FAILURE_KEPT_MS = 15 * 86_400_000;
/** Once the node has this many of an account's waiting transactions, the rest can wait a look. */
const ENOUGH_KNOWN = 3;

type Finding = Omit<Sighting, 'since'>;

const CHAIN_RESET: Finding = {
  status: 'failed',
  confirmations: 0,
  problem: 'The chain that it was sent on has been begun again.',
};

export function outcomeOf(version: Version, receipt: Receipt): Pick<Finding, 'status' | 'problem'> {
  const { purpose, isCancellation } = version;
  if (isCancellation) return { status: 'replaced' };
  if (receipt.status !== 1) {
    // An inner call that runs out leaves its callers a sliver.
    const ranOut = receipt.gasUsed * 10n > (transactionOf(version)?.gasLimit ?? 0n) * 9n;
    const how = ranOut ? 'ran out of gas, and was reverted' : 'was reverted';
    return { status: 'failed', problem: `It ${how}. Only the fee was spent.` };
  }
  // Some tokens answer false instead of reverting.
  const isToken = purpose.kind === 'payment' && purpose.token !== undefined;
  if (isToken && !receipt.logs.some(({ topics }) => topics[0] === TRANSFER_EVENT)) {
    const problem = 'The token reported no transfer. Check your balance before sending again.';
    return { status: 'failed', problem };
  }
  return { status: 'confirmed' };
}

/**
 * One look at a chain, which brings entries up to date. Each starts afresh from the chain, so a
 * restart, a lost transaction and a reorganisation need no case of their own.
 */
export class Look {
  readonly #minedCounts = new Map<Address, Promise<number>>();
  readonly #knownWaiting = new Map<Address, number>();
  #head?: Promise<number>;
  /** This block has not been replaced, and so neither has any before it. */
  #standsAt = -1;

  constructor(
    private readonly journal: Journal,
    private readonly chain: Chain,
  ) {}

  async follow(entry: Entry): Promise<Entry> {
    const { journal, chain } = this;
    const endedFor = Date.now() - (entry.sighting?.since ?? entry.createdAt);
    const isOver = statusOf(entry) !== 'pending' && endedFor > AFTERCARE_MS;
    const isCounted = statusOf(entry) === 'failed' && isGameCall(entry.versions[0].purpose);
    if (isOver && isCounted && endedFor < FAILURE_KEPT_MS) return entry;

    const next = await this.#refreshed(entry);
    if (!isDeepStrictEqual(itemOf(next), itemOf(entry))) {
      // What was seen says nothing of a version that was added or refused in the meantime.
      const saved = await journal.update(chain.network, entry.id, (current) =>
        isSameVersions(current, entry) ? { ...next, isDisplaced: current.isDisplaced } : undefined,
      );
      return saved ?? entry;
    }
    if (isOver) await journal.retire(chain.network, entry.id);
    return entry;
  }

  async #refreshed(entry: Entry): Promise<Entry> {
    const before = entry.sighting;
    const found = await this.#find(entry);
    const isSame = before && before.hash === found?.hash && before.status === found?.status;
    const sighting = found && { ...found, since: isSame ? before.since : Date.now() };
    const problem = await this.#resend({ ...entry, sighting });
    return { ...(sighting ? entry : await this.#withoutFalseRefusal(entry)), sighting, problem };
  }

  async #find(entry: Entry): Promise<Finding | undefined> {
    const { chain } = this;
    const { from, nonce, sighting } = entry;
    const ended = sighting?.status === 'pending' ? undefined : sighting;
    if (isFromEarlierChain(entry, await chain.origin())) return ended ?? CHAIN_RESET;
    // Nodes prune their index of transactions. Only another block in its place unmines one.
    if (ended?.block && (await this.#stands(ended.block))) return ended;

    // The nonce is read first, so that a block in between cannot look like a replacement.
    if ((await this.#minedCount(from)) <= nonce && !sighting?.hash) return undefined;
    const mined = await this.#findMined(entry);
    const wasRefused = entry.versions.every(({ refusal }) => refusal !== undefined);
    if (mined || wasRefused) return mined;
    // The first answer may have come from a backend that is a block behind.
    const minedAfterAll = await this.#findMined(entry);
    if (minedAfterAll || (await this.#minedCount(from)) <= nonce) return minedAfterAll;

    const wasMissing = sighting !== undefined && sighting.hash === undefined;
    const isSure =
      wasMissing && (ended !== undefined || Date.now() - sighting.since > RECEIPT_LAG_MS);
    const height = chain.confirmedHeight(await this.#headNumber());
    // A node that has pruned so old a state cannot say, and then the latest block has to do.
    const confirmed = await chain.nonce(from, height).catch(refusedAs(Infinity));
    if (!isSure || confirmed <= nonce) return { status: 'pending', confirmations: 0 };
    const problem =
      'The node has no receipt for this, so another transaction seems to have taken its place. ' +
      'Check your balance before sending again.';
    return { status: 'replaced', confirmations: chain.network.confirmations, problem };
  }

  /** Rejects if the node would not say of some version, as geth will not while it builds its index. */
  async #findMined({ versions }: Entry): Promise<Finding | undefined> {
    const needed = this.chain.network.confirmations;
    let refusal: NodeRefusal | undefined;
    for (const version of versions.toReversed()) {
      const receipt = await this.chain.receipt(version.hash).catch((error: unknown) => {
        if (!(error instanceof NodeRefusal)) throw error;
        refusal = error;
      });
      if (!receipt) continue;
      const { blockNumber, blockHash, gasUsed, effectiveGasPrice: price } = receipt;
      const depth = needed === 1 ? 1 : (await this.#headNumber()) - blockNumber + 1;
      const confirmations = Math.min(Math.max(depth, 1), needed);
      const fee = typeof price === 'bigint' ? gasUsed * price : undefined;
      const outcome = confirmations < needed ? undefined : outcomeOf(version, receipt);
      const block = blockHash ? { number: blockNumber, hash: blockHash } : undefined;
      return { hash: version.hash, block, confirmations, fee, status: 'pending', ...outcome };
    }
    if (refusal) throw refusal;
    return undefined;
  }

  /** Sends a waiting transaction again if the node has lost it. Gives the node's objection, if any. */
  async #resend(entry: Entry): Promise<string | undefined> {
    const version = waitingVersion(entry);
    const known = this.#knownWaiting.get(entry.from) ?? 0;
    if (!version || known >= ENOUGH_KNOWN) return undefined;
    if (await this.chain.knows(version.hash)) {
      this.#knownWaiting.set(entry.from, known + 1);
      return undefined;
    }
    try {
      await broadcast(this.chain, version.transaction.serialized);
      return undefined;
    } catch (error) {
      if (hasCode(error, 'transaction-failed', 'network-unreachable')) return error.message;
      throw error;
    }
  }

  /** One backend of a gateway can refuse what another has taken. */
  async #withoutFalseRefusal(entry: Entry): Promise<Entry> {
    const { hash } = entry.versions[0];
    if (standingVersion(entry) || !(await this.chain.knows(hash))) return entry;
    return withRefusal(entry, hash, undefined);
  }

  async #stands({ number, hash }: NonNullable<Sighting['block']>): Promise<boolean> {
    if (number <= this.#standsAt) return true;
    const found = await this.chain.blockHash(number);
    if (found === hash) this.#standsAt = number;
    // A node that does not serve the block has either pruned it or gone back before it.
    return found === hash || (found === undefined && number <= (await this.#headNumber()));
  }

  #headNumber(): Promise<number> {
    return (this.#head ??= this.chain.head().then(({ number }) => number));
  }

  #minedCount(from: Address): Promise<number> {
    const count = this.#minedCounts.get(from) ?? this.chain.nonce(from, 'latest');
    this.#minedCounts.set(from, count);
    return count;
  }
}

function isSameVersions(a: Entry, b: Entry): boolean {
  const story = ({ versions }: Entry) => versions.map(({ hash, refusal }) => [hash, refusal]);
  return isDeepStrictEqual(story(a), story(b));
}
