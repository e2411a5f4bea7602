import { Transaction } from 'ethers';
import * as z from 'zod';
import { deploymentSchema } from '#shared/network';
import {
  STATUSES,
  purposeSchema,
  type ActivityItem,
  type Purpose,
  type Status,
} from '#shared/payments';
import {
  addressSchema,
  amountSchema,
  bytes32Schema,
  hexSchema,
  type Hex,
} from '#shared/primitives';
import { StoredFormat } from '../storage/stored-format';

export const entryIdSchema = z.string().regex(/^\d{13}-0x[0-9a-f]{40}-[0-9a-f]{8}$/);

const versionSchema = z.object({
  hash: bytes32Schema,
  /** It can hold a game's secret. It is dropped once it can never be needed again. */
  signed: hexSchema.optional(),
  purpose: purposeSchema,
  isCancellation: z.boolean(),
  /** When it was signed. Absent in format 1. */
  signedAt: z.int().optional(),
  /** Why the node would not take it. It is not sent again, but its hash is still looked for. */
  refusal: z.string().optional(),
});

/** What the chain last showed of the nonce. */
const sightingSchema = z.object({
  /** Absent when a transaction from elsewhere used it. */
  hash: bytes32Schema.optional(),
  block: z.object({ number: z.int(), hash: bytes32Schema }).optional(),
  status: z.enum(STATUSES),
  /** Counted no further than the network asks for. */
  confirmations: z.int(),
  fee: amountSchema.optional(),
  problem: z.string().optional(),
  /** When the hash or the status last changed. */
  since: z.int(),
});

/** One use of one nonce, with every version of it that was signed. Any of them may be mined. */
const entrySchema = z.object({
  id: entryIdSchema,
  createdAt: z.int(),
  from: addressSchema,
  nonce: z.int().nonnegative(),
  versions: z.tuple([versionSchema], versionSchema),
  /** Lets the prompt for a replacement explain a game's call, instead of showing its data. */
  deployment: deploymentSchema.optional(),
  /** The first block of the development chain that it was sent on. */
  origin: bytes32Schema.optional(),
  /** Another program sent it. */
  isForeign: z.boolean().optional(),
  /** A later entry has its nonce. It is not sent again, but it may still be mined. */
  isDisplaced: z.boolean().optional(),
  sighting: sightingSchema.optional(),
  /** Why the node will not take it back after losing it. */
  problem: z.string().optional(),
});

/** Format 2 added a host's `start` to the purposes. */
export const entryFormat = new StoredFormat(2, entrySchema);

export type EntrySchema = typeof entrySchema;
export type Entry = z.output<EntrySchema>;
export type Version = z.output<typeof versionSchema>;
export type Sighting = z.output<typeof sightingSchema>;

export const isReveal = ({ versions }: Entry) => versions[0].purpose.kind === 'reveal';

/** One of the calls that take a game from its start to its payout. */
export const isGameCall = ({ kind }: Purpose) => kind === 'start' || savesStake({ kind });

/** A stake or a bond can depend on it. */
export const savesStake = ({ kind }: Pick<Purpose, 'kind'>) =>
  kind === 'reveal' || kind === 'settle' || kind === 'expire';

const decoded = new WeakMap<Version, Transaction>();

/** Nothing once its signed bytes have been dropped. */
export function transactionOf(version: Version): Transaction | undefined {
  if (version.signed === undefined) return undefined;
  if (!decoded.has(version)) decoded.set(version, Transaction.from(version.signed));
  return decoded.get(version);
}

/** Whether it was sent on an earlier run of a development chain. */
export function isFromEarlierChain(entry: Entry, origin: Hex | undefined): boolean {
  return origin !== undefined && (entry.origin ?? origin) !== origin;
}

/** The newest version that the node did not refuse. */
export function standingVersion({ versions }: Entry): Version | undefined {
  return versions.findLast(({ refusal }) => refusal === undefined);
}

/** The version that is waiting for a block, if one is. */
export function waitingVersion(entry: Entry): (Version & { transaction: Transaction }) | undefined {
  const version = (entry.sighting ?? entry.isDisplaced) ? undefined : standingVersion(entry);
  const transaction = version && transactionOf(version);
  return transaction && { ...version, transaction };
}

export function mapVersions(entry: Entry, change: (version: Version) => Version): Entry {
  const [first, ...later] = entry.versions;
  return { ...entry, versions: [change(first), ...later.map(change)] };
}

/** Records why the node refused one version or, with no `refusal`, that it has taken it after all. */
export function withRefusal(entry: Entry, hash: Hex, refusal: string | undefined): Entry {
  return mapVersions(entry, (version) =>
    version.hash === hash ? { ...version, refusal } : version,
  );
}

export function statusOf(entry: Entry): Status {
  return entry.sighting?.status ?? (standingVersion(entry) ? 'pending' : 'failed');
}

export function itemOf(entry: Entry): ActivityItem {
  const { id, createdAt, nonce, versions, sighting } = entry;
  const [first] = versions;
  const standing = standingVersion(entry);
  const shown = versions.find(({ hash }) => hash === sighting?.hash) ?? standing ?? first;
  const change = shown.isCancellation ? 'cancelled' : 'sped-up';
  return {
    id,
    createdAt,
    nonce,
    purpose: shown.purpose,
    status: statusOf(entry),
    hash: shown.hash,
    change: shown === first || (sighting && !sighting.hash) ? undefined : change,
    confirmations: sighting?.confirmations,
    fee: sighting?.fee,
    problem: sighting ? sighting.problem : (shown.refusal ?? entry.problem),
  };
}
