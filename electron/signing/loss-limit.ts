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

const entrySchema = z.object({
  chainId: amountSchema,
  escrow: z.string(),
  session: bytes32Schema,
  account: addressSchema,
  amount: amountSchema,
  /** Until its game ends, a stake counts as lost in full. */
  returned: amountSchema.optional(),
  at: z.int(),
});
type Entry = z.output<typeof entrySchema>;
type StakeIdentity = Pick<Entry, 'chainId' | 'session' | 'account'>;

const schema = z.object({ limit: amountSchema.optional(), stakes: z.array(entrySchema) });
const stakeFields = z.object({ session: bytes32Schema, amount: z.coerce.bigint() });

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

const recent = (stakes: Entry[]) => stakes.filter(({ at }) => at > Date.now() - DAY_MS);

/** Winnings offset losses only in their own escrow: another's PKT may be worthless. */
function lossOn(chainId: bigint, stakes: Entry[]): bigint {
  const byEscrow = new Map<string, bigint>();
  for (const stake of recent(stakes).filter((each) => each.chainId === chainId)) {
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

/** Caps what all accounts together can lose on one chain in any 24 hours. */
export class LossLimit implements Guard {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    const format = new StoredFormat(1, schema);
    this.#file = new SettingsFile(join(dataFolder, 'loss-limit.json'), format, { stakes: [] });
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
      return { ...stored, stakes: [...recent(stored.stakes), stake] };
    });
  }

  /** Records what came back of a stake. Its loss then counts for 24 hours from now. */
  close({ chainId, session, account }: StakeIdentity, returned: bigint): Promise<void> {
    const isIt = (stake: Entry) =>
      stake.chainId === chainId && stake.session === session && stake.account === account;
    return this.#file.update((stored) => ({
      ...stored,
      stakes: stored.stakes.map((stake) =>
        isIt(stake) ? { ...stake, returned, at: Date.now() } : stake,
      ),
    }));
  }
}
