import { HDNodeWallet, MaxUint256, getBytes } from 'ethers';
import { permitTypedData } from '#shared/game/permit';
import type { Deployment } from '#shared/network';
import { MAX_BOTS, STAKES_IN_A_GIFT } from '#shared/party/rules';
import type { Address, Hex } from '#shared/primitives';
import { AccountManager } from '../../accounts/manager';
import { MemoryBackend } from '../../accounts/memory/memory-backend';
import type { AuditLog } from '../../audit/audit-log';
import type { Chain } from '../../chain/chain';
import { Token } from '../../chain/contracts/token';
import type { Call } from '../../chain/reader';
import { BOT_NAMES } from '../../game/practice/practice-accounts';
import { sendAllCoin } from '../../sending/coin-payment';
import { deployContracts } from '../../sending/deploy';
import type { Outbox } from '../../sending/outbox';
import { Sender } from '../../sending/sender';
import { chainIdOf } from '../../signing/check';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import { addressOfKey } from '../../support/secp256k1';

/** The hosting account's key, and then the bots'. Any wallet can derive them from the seed. */
function keysOf(seed: Hex): Uint8Array[] {
  const root = HDNodeWallet.fromSeed(seed).derivePath("m/44'/60'/0'/0");
  return Array.from({ length: 1 + MAX_BOTS }, (_, index) =>
    getBytes(root.deriveChild(index).privateKey),
  );
}

export interface HouseTools {
  chain: Chain;
  outbox: Outbox;
  audit?: AuditLog | undefined;
  signal?: AbortSignal | undefined;
}

/**
 * A party's own accounts on one chain: the one that hosts, and the bots. It signs under a standing
 * rule, for what the party's summary and each welcome have had approved.
 */
export class House {
  readonly address: Address;
  readonly bots: { address: Address; name: string }[];
  readonly manager: AccountManager;
  readonly #signer: Signer;
  readonly #sender: Sender;

  constructor(
    readonly seed: Hex,
    readonly tools: HouseTools,
  ) {
    const keys = keysOf(seed);
    const [address = '', ...bots] = keys.map(addressOfKey);
    this.address = address;
    this.bots = bots.map((bot, index) => ({ address: bot, name: BOT_NAMES[index] ?? 'Bot' }));
    this.manager = new AccountManager([new MemoryBackend(keys)]);
    const onItsChain = standingRule(
      (payload) => chainIdOf(payload) === tools.chain.network.chainId,
    );
    this.#signer = new Signer(this.manager, onItsChain, { audit: tools.audit });
    this.#sender = new Sender(tools.outbox, this.#signer);
  }

  coins(): Promise<bigint> {
    return this.tools.chain.balance(this.address);
  }

  /** What the hosting account and the bots hold together. */
  async pktOf({ token }: Deployment): Promise<bigint> {
    const pkt = new Token(this.tools.chain, token);
    const balances = await Promise.all(
      [this, ...this.bots].map(({ address }) => pkt.balanceOf(address)),
    );
    return balances.reduce((sum, balance) => sum + balance, 0n);
  }

  deploy(): Promise<Deployment> {
    return deployContracts(this.#sender, this.tools.chain, this.#request);
  }

  /** Unlimited, since the escrow draws on it only for a start that this account itself sends. */
  async allowEscrow({ token, escrow }: Deployment): Promise<void> {
    const pkt = new Token(this.tools.chain, token);
    if ((await pkt.allowance(this.address, escrow)) < MaxUint256 / 2n)
      await this.#send([pkt.approve(escrow, MaxUint256)]);
  }

  /** Gives it more unless it has two stakes: a table that was called off holds one for a while. */
  async fundBot({ token }: Deployment, bot: Address, stake: bigint): Promise<void> {
    const pkt = new Token(this.tools.chain, token);
    if ((await pkt.balanceOf(bot)) < 2n * stake)
      await this.#send([pkt.transfer(bot, stake * STAKES_IN_A_GIFT)]);
  }

  give(
    { token }: Deployment,
    to: { address: Address; guard: Address },
    gift: { pkt: bigint; gas: bigint },
  ) {
    const pkt = new Token(this.tools.chain, token).transfer(to.address, gift.pkt);
    return this.#send(gift.gas > 0n ? [pkt, { to: to.guard, value: gift.gas }] : [pkt]);
  }

  /** The coins go last, since they pay for the rest. */
  async giveBack(deployment: Deployment | undefined, to: Address): Promise<void> {
    const { chain } = this.tools;
    if (deployment) {
      const pkt = new Token(chain, deployment.token);
      for (const bot of this.bots) await this.#drawFrom(bot.address, pkt, to);
      const balance = await pkt.balanceOf(this.address);
      if (balance > 0n) await this.#send([pkt.transfer(to, balance)]);
    }
    await sendAllCoin(this.#sender, chain, to, this.#request);
  }

  get #request() {
    return { account: { address: this.address }, signal: this.tools.signal };
  }

  /** A bot has no gas, so it signs a Permit and the hosting account does the sending. */
  async #drawFrom(owner: Address, pkt: Token, to: Address): Promise<void> {
    const { network } = this.tools.chain;
    const [value, nonce] = await Promise.all([pkt.balanceOf(owner), pkt.permitNonce(owner)]);
    if (value === 0n) return;
    const permit = { owner, spender: this.address, value, nonce, deadline: MaxUint256 };
    const payload = {
      kind: 'typed-data',
      data: permitTypedData(network.chainId, pkt.address, permit),
    } as const;
    const signature = await this.#signer.sign({ account: { address: owner }, payload, network });
    await this.#send([pkt.permit({ ...permit, signature: signature.serialized })]);
    await this.#send([pkt.transferFrom(owner, to, value)]);
  }

  async #send(calls: Call[]): Promise<void> {
    await Promise.all(
      calls.map((call) => this.#sender.sendAndConfirm(this.tools.chain, call, this.#request)),
    );
  }
}
