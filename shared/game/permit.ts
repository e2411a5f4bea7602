import * as z from 'zod';
import { addressSchema, amountSchema, hexSchema, type Address } from '../primitives';
import { DOMAIN_FIELDS, type TypedData } from '../typed-data';

/** An EIP-2612 Permit: how a player gives the escrow a budget without sending a transaction. */
export type Permit = {
  owner: Address;
  spender: Address;
  value: bigint;
  nonce: bigint;
  deadline: bigint;
};

export const signedPermitSchema = z.object({
  owner: addressSchema,
  spender: addressSchema,
  value: amountSchema,
  nonce: amountSchema,
  deadline: amountSchema,
  signature: hexSchema.length(132),
});
export type SignedPermit = z.output<typeof signedPermitSchema>;

export function permitTypedData(chainId: bigint, token: Address, permit: Permit): TypedData {
  const { owner, spender, value, nonce, deadline } = permit;
  return {
    types: {
      EIP712Domain: DOMAIN_FIELDS,
      Permit: [
        { name: 'owner', type: 'address' },
        { name: 'spender', type: 'address' },
        { name: 'value', type: 'uint256' },
        { name: 'nonce', type: 'uint256' },
        { name: 'deadline', type: 'uint256' },
      ],
    },
    primaryType: 'Permit',
    domain: { name: 'Packet Token', version: '1', chainId, verifyingContract: token },
    message: { owner, spender, value, nonce, deadline },
  };
}
