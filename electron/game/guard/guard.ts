import type { AccountChoice } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { GuardView } from '#shared/game/view';
import { coinOf } from '#shared/known-networks';
import type { Deployment } from '#shared/network';
import type { Address, Hex } from '#shared/primitives';
import { AccountManager } from '../../accounts/manager';
import { MemoryBackend } from '../../accounts/memory/memory-backend';
import type { AuditLog } from '../../audit/audit-log';
import type { Chain } from '../../chain/chain';
import { escrowOf } from '../../chain/contracts/escrow-of';
import { sendAllCoin, sendCoin } from '../../sending/coin-payment';
import type { Outbox } from '../../sending/outbox';
import { priceCall, type Estimate } from '../../sending/pricing';
import { Sender } from '../../sending/sender';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import { Emitter } from '../../support/emitter';
import type { GuardKeys } from './guard-keys';
import { guardRule, type GuardScope, type GuardedGame } from './guard-rule';

/** A stalled game takes one recording, and an ending that costs about four. */
const RECORDINGS_IN_A_GAME = 5n;
const GAMES_FUNDED = 5n;

const FUNDING =
  'This goes to Hongbao’s guard: a key on this computer, with no password, that pays the gas to ' +
  'keep your stake when a host stalls. You can take it back in Settings.';

/** Whoever pays for a game's transaction. */
export interface GasPayer {
  sender: Sender;
  account: AccountChoice;
}

export interface GuardOptions {
  keys: GuardKeys;
  outbox: Outbox;
  scope: GuardScope;
  audit?: AuditLog | undefined;
  /** Nothing unless gas is free on that chain. */
  faucetFor?: (chain: Chain) => ((address: Address) => Promise<void>) | undefined;
}

/** The wallet's own small key, which keeps a stake with no prompt, password or device. */
export class Guard {
  /** Fires when it has been funded or emptied. */
  readonly changed = new Emitter();
  #signing?: { addresses: Address[]; sender: Sender };

  constructor(private readonly options: GuardOptions) {}

  get keys(): GuardKeys {
    return this.options.keys;
  }

  static recordingPrice(chain: Chain, deployment: Deployment, from: Address): Promise<Estimate> {
    return priceCall(chain, from, { standIn: escrowOf(chain, deployment).recordingStandIn() });
  }

  /** Rounded up to one digit, since it is only a guess at future fees. */
  static suggestedGas(recordingFee: bigint): bigint {
    const exact = recordingFee * RECORDINGS_IN_A_GAME * GAMES_FUNDED;
    const step = 10n ** BigInt(String(exact).length - 1);
    return ((exact + step - 1n) / step) * step;
  }

  /** Its key that has the most gas there, if any has some. */
  async payerOn(chain: Chain): Promise<(GasPayer & { balance: bigint }) | undefined> {
    const { sender, holdings } = await this.#holdings(chain);
    const [richest] = holdings.sort((a, b) => Number(b.balance - a.balance));
    if (!richest?.balance) return undefined;
    return { sender, account: { address: richest.address }, balance: richest.balance };
  }

  /** Whether it could record a secret in each of its games there, and in one more. */
  async canGuardAnother(chain: Chain, recordingFee: bigint): Promise<boolean> {
    if (this.options.faucetFor?.(chain)) return true;
    const payer = await this.payerOn(chain);
    return payer !== undefined && payer.balance >= recordingFee * BigInt(this.exposedOn(chain) + 1);
  }

  /** Where gas is play money, it helps itself. */
  async topUp(chain: Chain): Promise<void> {
    const faucet = this.options.faucetFor?.(chain);
    if (!faucet || (await this.payerOn(chain))) return;
    await faucet(await this.keys.address());
    this.changed.emit();
  }

  async view(chain: Chain): Promise<GuardView> {
    const { holdings } = await this.#holdings(chain);
    return {
      address: holdings[0]?.address,
      balance: holdings.reduce((sum, { balance }) => sum + balance, 0n),
      coin: coinOf(chain.network),
      games: this.#gamesOn(chain).length,
    };
  }

  /** An ordinary payment from one of the user's accounts, which they approve. */
  async fund(chain: Chain, { sender, account }: GasPayer, amount: bigint, signal?: AbortSignal) {
    if (amount <= 0n) throw new HongbaoError('invalid-input', 'Send more than nothing.');
    const to = await this.keys.address();
    await sendCoin(sender, chain, { to, amount }, { account, signal, warnings: [FUNDING] });
    await this.keys.noteOfferOn(chain.network.id);
    this.changed.emit();
  }

  /** Returns all that is worth the fee to one of the user's accounts. Gives how much that was. */
  async empty(chain: Chain, to: Address, signal?: AbortSignal): Promise<bigint> {
    if (!this.options.scope.isUsersAccount(to))
      throw new HongbaoError(
        'forbidden',
        'The guard’s gas can go only to an account that you sign for.',
      );
    const { sender, holdings } = await this.#holdings(chain);
    let returned = 0n;
    for (const { address } of holdings)
      returned += await sendAllCoin(sender, chain, to, { account: { address }, signal });
    this.changed.emit();
    return returned;
  }

  /** How many games there may yet need a recording, leaving out those of one session. */
  exposedOn(chain: Chain, except?: Hex): number {
    return this.#gamesOn(chain).filter(({ isExposed, session }) => isExposed && session !== except)
      .length;
  }

  #gamesOn({ network }: Chain): GuardedGame[] {
    return this.options.scope.games().filter(({ chainId }) => chainId === network.chainId);
  }

  /** The keys are read each time, since another process or a restore may have added one. */
  async #holdings(chain: Chain) {
    const { keys, outbox, scope, audit } = this.options;
    const all = await keys.all();
    const addresses = all.map(({ address }) => address);
    if (this.#signing?.addresses.join() !== addresses.join()) {
      const manager = new AccountManager([new MemoryBackend(all.map(({ key }) => key))]);
      const signer = new Signer(manager, standingRule(guardRule(scope, addresses)), { audit });
      this.#signing = { addresses, sender: new Sender(outbox, signer) };
    }
    const { sender } = this.#signing;
    const holding = async (address: Address) => ({
      address,
      balance: await chain.balance(address),
    });
    return { sender, holdings: await Promise.all(addresses.map(holding)) };
  }
}
