import { isDeepStrictEqual } from 'node:util';
import { id as hashText } from 'ethers';
import { hasCode } from '#shared/errors';
import { refusedAs, type Chain, type Receipt } from '../chain/chain';
import {
  itemOf,
  standingVersion,
  waitingVersion,
  withRefusal,
  type Entry,
  type Sighting,
  type Version,
} from './entry';
import type { Journal } from './journal';

const TRANSFER_EVENT = hashText('Transfer(address,address,uint256)');
/** A node can count a nonce before it serves the receipt, and a wrong "replaced" invites paying twice. */
const RECEIPT_LAG_MS = 2000;
/** How long an ended transaction is still watched for a reorganisation: Ethereum's finality, and more. */
const AFTERCARE_MS = 20 * 60_000;

type Finding = Omit<Sighting, 'since'>;

function outcomeOf(version: Version, receipt: Receipt): Pick<Finding, 'status' | 'problem'> {
  const { purpose, isCancellation } = version;
  if (isCancellation) return { status: 'replaced' };
  if (receipt.status !== 1)
    return { status: 'failed', problem: 'It was reverted. Only the fee was spent.' };
  // Some tokens answer false instead of reverting.
  const isToken = purpose.kind === 'payment' && purpose.token !== undefined;
  if (isToken && !receipt.logs.some(({ topics }) => topics[0] === TRANSFER_EVENT)) {
    const problem = 'The token reported no transfer. Check your balance before sending again.';
    return { status: 'failed', problem };
  }
  return { status: 'confirmed' };
}

async function findMined(chain: Chain, entry: Entry, head: number): Promise<Finding | undefined> {
  const needed = chain.network.confirmations;
  for (const version of entry.versions.toReversed()) {
    const receipt = await chain.receipt(version.hash);
    if (!receipt) continue;
    const { blockNumber, blockHash, gasUsed, effectiveGasPrice: price } = receipt;
    const confirmations = Math.min(Math.max(head - blockNumber + 1, 1), needed);
    const fee = typeof price === 'bigint' ? gasUsed * price : undefined;
    const outcome = confirmations < needed ? undefined : outcomeOf(version, receipt);
    const block = blockHash ? { number: blockNumber, hash: blockHash } : undefined;
    return { hash: version.hash, block, confirmations, fee, status: 'pending', ...outcome };
  }
  return undefined;
}

async function find(chain: Chain, entry: Entry, head: number): Promise<Finding | undefined> {
  const { from, nonce, sighting } = entry;
  // The nonce is read first, so that a block in between cannot look like a replacement.
  const isUsed = (await chain.nonce(from, 'latest')) > nonce;
  const mined = await findMined(chain, entry, head);
  const wasRefused = entry.versions.every(({ refusal }) => refusal !== undefined);
  if (mined || !isUsed || wasRefused) return mined;

  // Nodes prune their index of transactions. Only another block in its place unmines one.
  const block = sighting?.status === 'pending' ? undefined : sighting?.block;
  if (block && ((await chain.blockHash(block.number)) ?? block.hash) === block.hash)
    return sighting;
  const wasMissing = sighting !== undefined && sighting.hash === undefined;
  const isSure =
    wasMissing && (sighting.status === 'replaced' || Date.now() - sighting.since > RECEIPT_LAG_MS);
  // A node that has pruned so old a state cannot say, and then the latest block has to do.
  const confirmed = await chain.nonce(from, chain.confirmedHeight(head)).catch(refusedAs(Infinity));
  if (!isSure || confirmed <= nonce) return { status: 'pending', confirmations: 0 };
  const problem =
    'The node has no receipt for this, so another transaction seems to have taken its place. ' +
    'Check your balance before sending again.';
  return { status: 'replaced', confirmations: chain.network.confirmations, problem };
}

/** Sends a waiting transaction again if the node has lost it. Gives the node's objection, if any. */
async function resend(chain: Chain, entry: Entry): Promise<string | undefined> {
  const version = waitingVersion(entry);
  if (!version || (await chain.knows(version.hash))) return undefined;
  try {
    await chain.broadcast(version.transaction.serialized);
    return undefined;
  } catch (error) {
    if (hasCode(error, 'transaction-failed', 'network-unreachable')) return error.message;
    throw error;
  }
}

/** One backend of a gateway can refuse what another has taken. */
async function withoutFalseRefusal(chain: Chain, entry: Entry): Promise<Entry> {
  const { hash } = entry.versions[0];
  if (standingVersion(entry) || !(await chain.knows(hash))) return entry;
  return withRefusal(entry, hash, undefined);
}

/**
 * Brings an entry up to date. Each look starts afresh from the chain, so a restart, a lost
 * transaction and a reorganisation need no case of their own.
 */
export async function follow(journal: Journal, chain: Chain, entry: Entry): Promise<Entry> {
  const before = entry.sighting;
  const found = await find(chain, entry, (await chain.block()).number);
  const isSame = before && before.hash === found?.hash && before.status === found?.status;
  const sighting = found && { ...found, since: isSame ? before.since : Date.now() };
  const problem = await resend(chain, { ...entry, sighting });

  const next = {
    ...(sighting ? entry : await withoutFalseRefusal(chain, entry)),
    sighting,
    problem,
  };
  if (!isDeepStrictEqual(itemOf(next), itemOf(entry))) {
    // What was seen says nothing of a version that was added or refused in the meantime.
    const saved = await journal.update(chain.network, entry.id, (current) =>
      isDeepStrictEqual(current.versions, entry.versions) ? next : undefined,
    );
    return saved ?? entry;
  }
  const hasEnded = itemOf(entry).status !== 'pending';
  if (hasEnded && Date.now() - (before?.since ?? entry.createdAt) > AFTERCARE_MS)
    await journal.retire(chain.network, entry.id);
  return entry;
}
