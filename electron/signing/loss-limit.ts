import { join } from 'node:path';
import * as z from 'zod';
import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { addressSchema, amountSchema, bytes32Schema } from '#shared/primitives';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import { chainIdOf } from './check';
import type { SignRequest } from './request';
import type { Guard } from './signer';

const DAY_MS = 24 * 3600_000;
/**
 * For a stake whose end the wallet never hears of, such as another program's: the longest game
 * (an hour to start, and two reveal windows of a week), and its day of counting after that.
 */
const UNHEARD_MS = 3600_000 + 15 * DAY_MS;

const entrySchema = z.object({
  chainId: amountSchema,
  escrow: z.string(),
  session: bytes32Schema,
  account: addressSchema,
  /** A host can repeat an Offer, and so a session. Absent in older files. */
  commitment: bytes32Schema.optional(),
  amount: amountSchema,
  /** Until its game ends, a stake counts as lost in full. */
  returned: amountSchema.optional(),
  at: z.int(),
});
type Entry = z.output<typeof entrySchema>;
type StakeIdentity = Pick<Entry, 'chainId' | 'session' | 'account' | 'commitment'>;

const schema = z.object({ limit: amountSchema.optional(), stakes: z.array(entrySchema) });
const stakeFields = z.object({
  session: bytes32Schema,
  commitment: bytes32Schema,
  amount: z.coerce.bigint(),
});

/** Told from the payload alone, so that it makes no difference who asks for the Stake. */
function stakeIn({ payload, account }: SignRequest): Entry | undefined {
  if (payload.kind !== 'typed-data') return undefined;
  const { domain, primaryType, message } = payload.data;
  const fields = stakeFields.safeParse(message).data;
  if (domain.name !== 'pkt.red' || primaryType !== 'Stake' || !fields) return undefined;
  return {
    ...fields,
    escrow: String(domain.verifyingContract).toLowerCase(),
    chainId: chainIdOf(payload) ?? 0n,
    account: account.address,
    at: Date.now(),
  };
}

const isWithin = (ms: number, { at }: Entry) => at > Date.now() - ms;
const counts = (stake: Entry) =>
  isWithin(stake.returned === undefined ? UNHEARD_MS : DAY_MS, stake);

export function isSameStake(stake: StakeIdentity, other: StakeIdentity): boolean {
  const { chainId, session, account, commitment = other.commitment } = stake;
  const isSameSeat =
    chainId === other.chainId && session === other.session && account === other.account;
  return isSameSeat && commitment === other.commitment;
}

/** Winnings offset losses only in their own escrow: another's PKT may be worthless. */
function lossOn(chainId: bigint, stakes: Entry[]): bigint {
  const byEscrow = new Map<string, bigint>();
  for (const stake of stakes.filter((each) => each.chainId === chainId && counts(each))) {
    const { escrow, amount, returned = 0n } = stake;
    byEscrow.set(escrow, (byEscrow.get(escrow) ?? 0n) + amount - returned);
  }
  return [...byEscrow.values()].reduce((total, loss) => (loss > 0n ? total + loss : total), 0n);
}

function assertWithin({ limit, stakes }: z.output<typeof schema>, stake: Entry): void {
  const loss = lossOn(stake.chainId, stakes);
  if (limit === undefined || loss + stake.amount <= limit) return;
  const message =
    `This stake of ${formatAmount(stake.amount, PKT)} could take you past your daily loss limit of ` +
    `${formatAmount(limit, PKT)}: ${formatAmount(loss, PKT, 4)} is lost or in play in the last 24 hours.`;
  throw new HongbaoError('limit-exceeded', message);
}

export function openLossLimit(dataFolder: string) {
  const format = new StoredFormat(1, schema);
  return new SettingsFile(join(dataFolder, 'loss-limit.json'), format, { stakes: [] });
}

/** Caps what all accounts together can lose on one chain in any 24 hours. */
export class LossLimit implements Guard {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    this.#file = openLossLimit(dataFolder);
  }

  get changed() {
    return this.#file.changed;
  }

  async status(chainId: bigint): Promise<{ limit: bigint | undefined; used: bigint }> {
    const { limit, stakes } = await this.#file.read();
    return { limit, used: lossOn(chainId, stakes) };
  }

  set(limit: bigint | undefined): Promise<void> {
    return this.#file.update(({ stakes }) => ({ limit, stakes }));
  }

  async check(request: SignRequest): Promise<void> {
    const stake = stakeIn(request);
    if (stake) assertWithin(await this.#file.read(), stake);
  }

  async commit(request: SignRequest): Promise<void> {
    const stake = stakeIn(request);
    if (!stake) return;
    await this.#file.update((stored) => {
      assertWithin(stored, stake);
      // One that has ended is kept as long as an open one, or an older backup could reopen it.
      const kept = stored.stakes.filter((each) => isWithin(UNHEARD_MS, each));
      return { ...stored, stakes: [...kept, stake] };
    });
  }

  /** Records what came back of a stake. Its loss then counts for 24 hours from now. */
  close(identity: StakeIdentity, returned: bigint): Promise<void> {
    return this.#file.update((stored) => {
      const ended = stored.stakes.find(
        (each) => each.returned === undefined && isSameStake(each, identity),
      );
      const stakes = stored.stakes.map((each) =>
        each === ended ? { ...each, returned, at: Date.now() } : each,
      );
      return { ...stored, stakes };
    });
  }
}
