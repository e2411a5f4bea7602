import * as z from 'zod';
import artifact from '#artifacts/PacketToken' with { type: 'json' };
import type { Address } from '#shared/primitives';
import type { Call, ChainReader } from '../reader';
import { BoundContract } from './bound-contract';

/** PKT. */
export class Token {
  readonly #contract: BoundContract;

  constructor(
    reader: ChainReader,
    readonly address: Address,
  ) {
    this.#contract = new BoundContract(reader, address, 'PacketToken', artifact.abi);
  }

  balanceOf(owner: Address): Promise<bigint> {
    return this.#contract.read(z.bigint(), 'balanceOf', owner);
  }

  allowance(owner: Address, spender: Address): Promise<bigint> {
    return this.#contract.read(z.bigint(), 'allowance', owner, spender);
  }

  /** The nonce that the owner's next Permit must carry. */
  permitNonce(owner: Address): Promise<bigint> {
    return this.#contract.read(z.bigint(), 'nonces', owner);
  }

  transfer(to: Address, amount: bigint): Call {
    return this.#contract.call('transfer', to, amount);
  }

  approve(spender: Address, amount: bigint): Call {
    return this.#contract.call('approve', spender, amount);
  }
}
