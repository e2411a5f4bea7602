import type { Transaction } from 'ethers';
import { PKT, formatAmount } from '#shared/amount';
import type { KeyInUse } from '#shared/ipc/keys';
import { coinOf } from '#shared/known-networks';
import type { Address } from '#shared/primitives';
import { counted } from '#shared/text';
import type { Chain } from '../chain/chain';
import { authenticate } from '../chain/contracts/deployment';
import type { Outbox } from '../sending/outbox';
import { highestCost, highestFee } from '../sending/pricing';
import type { SignRequest } from '../signing/request';
import { untilAborted } from '../support/abort';
import { Guard } from './guard/guard';
import type { GuardKeys } from './guard/guard-keys';
import { RECORDINGS } from './host/budget';
import { hostingFolder, listHosts, storedBonds } from './host/hosting-folders';
import { isLive } from './record';
import type { GameStore } from './store';

/** A prompt waits no longer than this for the node. */
const PATIENCE_MS = 5000;

/** One game's stake or bond. */
interface Reliance {
  kind: 'stake' | 'bond';
  address: Address;
  chainId: bigint;
  escrow: Address;
  amount: bigint;
}

const isStake = ({ kind }: Reliance) => kind === 'stake';

/** Where an account's balance is read, and what it has sent that is still waiting. */
export interface Funds {
  chain: Chain;
  outbox: Outbox;
}

/** What stakes and bonds need of an account. Read from the disk, so other processes' count too. */
export class Reliances {
  constructor(
    private readonly dataFolder: string,
    private readonly store: GameStore,
    private readonly guardKeys: GuardKeys,
  ) {}

  /** For whoever is about to put a key out of reach. */
  async keysInUse(): Promise<KeyInUse[]> {
    const all = await this.#all();
    return [...new Set(all.map(({ address }) => address))].map((address) => {
      const held = named(all.filter((each) => each.address === address));
      return { address, warning: `${address} has ${held}. Without its key, you could lose that.` };
    });
  }

  /** Of a transaction that could leave its sender too little gas to keep them. */
  async gasWarnings({ account: { address }, payload, game }: SignRequest, funds?: Funds) {
    // A game's own calls are what the gas is for, and must not be held up.
    if (payload.kind !== 'transaction' || game) return [];
    const { transaction } = payload;
    const onChain = (await this.#all()).filter(({ chainId }) => chainId === transaction.chainId);
    const own = onChain.filter((each) => each.address === address);
    if (own.length === 0) return [];

    const check = async ({ chain, outbox }: Funds) => {
      const isGuarded = await this.#canGuard(chain, onChain.filter(isStake), transaction);
      const unguarded = own.filter((each) => !(isGuarded && isStake(each)));
      const needed = await gasNeeded(chain, unguarded);
      const free = await outbox.freeBalance(chain, address, transaction.nonce);
      if (needed === 0n || free - highestCost(transaction) >= needed) return [];
      return [
        `This leaves too little for gas. This account has ${named(unguarded)}, which you could ` +
          `lose unless it keeps ${formatAmount(needed, coinOf(transaction))}.`,
      ];
    };
    const unchecked = [
      `This account has ${named(own)}, and may need gas to keep that. ` +
        'Hongbao could not check that this leaves enough.',
    ];
    if (!funds) return unchecked;
    return untilAborted(check(funds), AbortSignal.timeout(PATIENCE_MS)).catch(() => unchecked);
  }

  /** Whether the guard will have the gas for these stakes, once this is mined. */
  async #canGuard(chain: Chain, stakes: Reliance[], { to, value }: Transaction): Promise<boolean> {
    const keys = await this.guardKeys.all();
    const needed = keys.length > 0 ? await gasNeeded(chain, stakes) : 0n;
    for (const { address } of keys)
      if ((await chain.balance(address)) + (to === address ? value : 0n) >= needed) return true;
    return false;
  }

  async #all(): Promise<Reliance[]> {
    const { dataFolder, store } = this;
    const found: Reliance[] = [];
    for (const id of await store.liveIds()) {
      // The history names a game that cannot be read.
      const record = await store.get(id).catch(() => undefined);
      if (!record || !isLive(record)) continue;
      const { account, network, deployment } = record.play;
      const where = { chainId: network.chainId, escrow: deployment.escrow };
      found.push({
        kind: 'stake',
        address: account.address,
        ...where,
        amount: record.terms.amount,
      });
    }
    for (const host of await listHosts(dataFolder)) {
      for (const { amount } of await storedBonds(hostingFolder(dataFolder, host)))
        found.push({ kind: 'bond', ...host, amount });
    }
    return found;
  }
}

/** As in "10 PKT staked in 1 game and 50 PKT in bond for 1 game". */
function named(reliances: Reliance[]): string {
  const sum = (kind: Reliance['kind'], words: string) => {
    const games = reliances.filter((each) => each.kind === kind);
    const amount = games.reduce((total, each) => total + each.amount, 0n);
    if (games.length === 0) return [];
    return `${formatAmount(amount, PKT)} ${words} ${counted(games.length, 'game')}`;
  };
  return [sum('stake', 'staked in'), sum('bond', 'in bond for')].flat().join(' and ');
}

async function gasNeeded(chain: Chain, reliances: Reliance[]): Promise<bigint> {
  const fees = new Map<Address, bigint>();
  let needed = 0n;
  for (const { kind, address, escrow } of reliances) {
    const fee =
      fees.get(escrow) ??
      highestFee(await Guard.recordingPrice(chain, await authenticate(chain, escrow), address));
    fees.set(escrow, fee);
    needed += kind === 'bond' ? fee * RECORDINGS[2].toEnd : fee;
  }
  return needed;
}
