import { readAddress } from '#shared/address-input';
import { ETH, PKT, type Currency } from '#shared/amount';
import { HongbaoError, toFailure } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import type { Allowance, Holding, ListedToken } from '#shared/payments';
import type { Address } from '#shared/primitives';
import { shorten } from '#shared/text';
import type { Chain } from '../chain/chain';
import { Token } from '../chain/contracts/token';
import type { Deployments } from './deployments';
import { Erc20 } from './erc20';
import type { PaymentLists } from './lists';

/** Adds part of the address to a symbol that is shared, borrowed, or could pass for another. */
function toldApart(token: ListedToken, all: ListedToken[], coin: Currency): ListedToken {
  const { address, currency, isAdded } = token;
  const symbol = currency.symbol.toUpperCase();
  const twins = all.filter(
    (each) => each !== token && each.currency.symbol.toUpperCase() === symbol,
  );
  const isSuspect =
    [ETH, PKT, coin].some((real) => real.symbol.toUpperCase() === symbol) ||
    /[^ -~]/.test(currency.symbol);
  const needsMark = isAdded ? isSuspect || twins.length > 0 : twins.some((twin) => !twin.isAdded);
  if (!needsMark) return token;
  // The two ends of an address can be forged.
  const isForged = twins.some((twin) => shorten(twin.address) === shorten(address));
  const marked = `${currency.symbol} (${isForged ? address : shorten(address)})`;
  return { ...token, currency: { ...currency, symbol: marked } };
}

/** The tokens shown on each network: the PKT of known escrows, and those the user added. */
export class Tokens {
  readonly #lastBalances = new Map<string, bigint>();

  constructor(
    private readonly saved: PaymentLists['tokens'],
    readonly deployments: Deployments,
  ) {}

  /** PKT first. */
  async on(chain: Chain): Promise<ListedToken[]> {
    const pkt = new Set((await this.deployments.on(chain)).map(({ token }) => token));
    const added = (await this.saved.all()).filter(
      ({ networkId, address }) => networkId === chain.network.id && !pkt.has(address),
    );
    const all = [
      ...[...pkt].map((address) => ({ address, currency: PKT, isAdded: false })),
      ...added.map(({ address, symbol, decimals }) => {
        return { address, currency: { symbol, decimals }, isAdded: true };
      }),
    ];
    return all.map((token) => toldApart(token, all, coinOf(chain.network)));
  }

  async get(chain: Chain, address: Address): Promise<ListedToken> {
    const token = (await this.on(chain)).find((each) => each.address === address);
    if (token) return token;
    throw new HongbaoError('not-found', `Add that token to ${chain.network.name} first.`);
  }

  async inspect(chain: Chain, typedAddress: string): Promise<Currency> {
    const { address } = readAddress(typedAddress);
    const twin = (await this.on(chain)).find((each) => each.address === address);
    if (!twin) return new Erc20(chain, address).currency();
    const message = `That token is already here, as ${twin.currency.symbol}.`;
    throw new HongbaoError('already-exists', message);
  }

  async add(chain: Chain, typedAddress: string): Promise<void> {
    const currency = await this.inspect(chain, typedAddress);
    const { address } = readAddress(typedAddress);
    await this.saved.put({ networkId: chain.network.id, address, ...currency });
  }

  remove({ network }: Chain, address: Address): Promise<void> {
    return this.saved.remove((each) => each.networkId === network.id && each.address === address);
  }

  /** PKT, the chain's coin, then the rest. A token that fails has its problem in place of its amount. */
  async holdings(chain: Chain, owner: Address): Promise<Holding[]> {
    const amount = await chain.balance(owner);
    // An account that has paid nothing has deployed nothing.
    const key = chain.network.id + owner;
    if (this.#lastBalances.get(key) !== amount)
      await this.deployments.searchDeployedBy(chain, owner);
    this.#lastBalances.set(key, amount);
    const held = await Promise.all(
      (await this.on(chain)).map(async (token) => {
        const reading = await new Erc20(chain, token.address).balanceOf(owner).then(
          (amount) => ({ amount }),
          (error: unknown) => ({ problem: toFailure(error).message }),
        );
        return { token, currency: token.currency, ...reading };
      }),
    );
    return [
      ...held.filter(({ token }) => !token.isAdded),
      { currency: coinOf(chain.network), amount },
      ...held.filter(({ token }) => token.isAdded),
    ];
  }

  /** For every known escrow, including those that may take nothing. */
  async allowances(chain: Chain, owner: Address): Promise<Allowance[]> {
    if (!this.#lastBalances.has(chain.network.id + owner))
      await this.deployments.searchDeployedBy(chain, owner);
    const tokens = await this.on(chain);
    return Promise.all(
      (await this.deployments.on(chain)).map(async ({ token, escrow }) => ({
        escrow,
        token,
        currency: tokens.find(({ address }) => address === token)?.currency ?? PKT,
        amount: await new Token(chain, token).allowance(owner, escrow),
      })),
    );
  }
}
