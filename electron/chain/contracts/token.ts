import { Signature } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketToken' with { type: 'json' };
import type { SignedPermit } from '#shared/game/permit';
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

  transferFrom(owner: Address, to: Address, amount: bigint): Call {
    return this.#contract.call('transferFrom', owner, to, amount);
  }

  permit({ owner, spender, value, deadline, signature }: SignedPermit): Call {
    const { v, r, s } = Signature.from(signature);
    return this.#contract.call('permit', owner, spender, value, deadline, v, r, s);
  }

  approve(spender: Address, amount: bigint): Call {
    return this.#contract.call('approve', spender, amount);
  }
}
