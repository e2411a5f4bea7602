import { bytesToBigInt } from '@ethereumjs/util';
import { concat, getAddress, id, zeroPadValue } from 'ethers';
import { ETH, MAX_DECIMALS, type Currency } from '#shared/amount';
import type { TokenInfo } from '#shared/preview';
import type { Hex } from '#shared/primitives';
import type { ForkMachine } from '../engine/forked-chain';

const VIEW_GAS = 200_000n;
/** Too short and plain to pass for a sentence, an amount or a look-alike of another symbol. */
const PLAIN_SYMBOL = /^(?=.*[a-z])[a-z0-9$][a-z0-9.+_-]{0,11}$/i;

/** Asks tokens about themselves inside the local EVM, so that the node sees only storage reads. */
export class TokenReader {
  readonly #known = new Map<Hex, TokenInfo>();

  constructor(
    private readonly machine: ForkMachine,
    private readonly owner: Hex,
    private readonly coin: Currency,
  ) {}

  balance(token: Hex): Promise<bigint | undefined> {
    return this.#number(token, 'balanceOf(address)', this.owner);
  }

  allowance(token: Hex, spender: Hex): Promise<bigint | undefined> {
    return this.#number(token, 'allowance(address,address)', this.owner, spender);
  }

  async info(token: Hex): Promise<TokenInfo> {
    const known = this.#known.get(token);
    if (known) return known;
    const decimals = await this.#number(token, 'decimals()');
    const info = {
      address: getAddress(token),
      symbol: symbolIn(await this.#view(token, 'symbol()'), this.coin),
      decimals: decimals !== undefined && decimals <= MAX_DECIMALS ? Number(decimals) : undefined,
    };
    this.#known.set(token, info);
    return info;
  }

  async #number(token: Hex, signature: string, ...addresses: Hex[]) {
    const output = await this.#view(token, signature, ...addresses);
    return output && output.length >= 32 ? bytesToBigInt(output.subarray(0, 32)) : undefined;
  }

  async #view(token: Hex, signature: string, ...addresses: Hex[]) {
    const words = addresses.map((address) => zeroPadValue(address, 32));
    const data = concat([id(signature).slice(0, 10), ...words]);
    const result = await this.machine.call(this.owner, token, data, VIEW_GAS, true);
    return result.exceptionError ? undefined : result.returnValue;
  }
}

/** From a short string, or the `bytes32` that some early tokens return. */
function symbolIn(output: Uint8Array | undefined, coin: Currency): string | undefined {
  if (!output) return undefined;
  const padded = output.length === 32 ? output : output.subarray(64, 96);
  const text = Buffer.from(padded).toString('latin1').replace(/\0+$/, '');
  // A token that calls itself ETH, or by this chain's coin, would be taken for the real thing.
  const isPosing = [ETH, coin].some(({ symbol }) => symbol.toUpperCase() === text.toUpperCase());
  return PLAIN_SYMBOL.test(text) && !isPosing ? text : undefined;
}
