import { AbiCoder, Interface, getBytes } from 'ethers';
import { MAX_DECIMALS, type Currency } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { Address, Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { refusedAs } from '../chain/node/refusal';
import type { Call } from '../chain/reader';

const LONGEST_SYMBOL = 12;
const WORD = 66;

const abi = new Interface([
  'function symbol()',
  'function decimals()',
  'function balanceOf(address)',
  'function transfer(address, uint256)',
]);

/** A token names itself, so only a few letters, digits and signs of that are kept. */
export function cleanSymbol(text: string): string {
  const kept = text.normalize('NFKC').match(/[\p{L}\p{N}\p{Sc}.+_-]/gu) ?? [];
  return kept.slice(0, LONGEST_SYMBOL).join('') || 'Token';
}

/** A string, or the `bytes32` of early tokens such as MKR. */
function symbolIn(answer: Hex): string {
  try {
    const bytes: unknown =
      answer.length === WORD ? answer : AbiCoder.defaultAbiCoder().decode(['bytes'], answer)[0];
    return cleanSymbol(new TextDecoder().decode(getBytes(String(bytes)).subarray(0, 256)));
  } catch {
    return cleanSymbol('');
  }
}

/** Anyone's token, which may keep to the standard only loosely. */
export class Erc20 {
  constructor(
    private readonly chain: Chain,
    readonly address: Address,
  ) {}

  async currency(): Promise<Currency> {
    if ((await this.chain.code(this.address)) === '0x') {
      const message = `There is no contract at that address on ${this.chain.network.name}.`;
      throw new HongbaoError('not-found', message);
    }
    const [symbol, decimals] = await Promise.all([
      this.chain.call(this.#call('symbol')).catch(refusedAs('0x', 'reverted')),
      this.#number('decimals'),
      this.balanceOf(this.address),
    ]);
    if (decimals > MAX_DECIMALS) {
      const message = `That token claims more than ${MAX_DECIMALS} decimal places.`;
      throw new HongbaoError('untrusted-contract', message);
    }
    return { symbol: symbolIn(symbol), decimals: Number(decimals) };
  }

  balanceOf(owner: Address): Promise<bigint> {
    return this.#number('balanceOf', owner);
  }

  transfer(to: Address, amount: bigint): Call {
    return this.#call('transfer', to, amount);
  }

  /** Some tokens answer false instead of reverting; others, such as USDT, answer nothing if all is well. */
  async assertAccepts(from: Address, transfer: Call): Promise<void> {
    const answer = await this.chain.rehearse(from, transfer);
    if (answer === '0x' || BigInt(answer.slice(0, WORD)) !== 0n) return;
    throw new HongbaoError('transaction-failed', 'The token would refuse this transfer.');
  }

  async #number(method: string, ...args: unknown[]): Promise<bigint> {
    const answer = await this.chain
      .call(this.#call(method, ...args))
      .catch(refusedAs('0x', 'reverted'));
    if (answer.length >= WORD) return BigInt(answer.slice(0, WORD));
    const message = `The contract does not answer ${method} as an ERC-20 token does.`;
    throw new HongbaoError('untrusted-contract', message);
  }

  #call(method: string, ...args: unknown[]): Call {
    return { to: this.address, data: abi.encodeFunctionData(method, args) };
  }
}
