import { TypedDataEncoder, concat, getAddress, hexlify, keccak256 } from 'ethers';

export const toInteger = (bytes) => BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);

/** A value of an atomic EIP-712 type, from the bytes that either vendor sends for it. */
export function decodeAtom(type, bytes) {
  if (type === 'string') return bytes.toString('utf8');
  if (type === 'address') return getAddress(hexlify(bytes));
  if (type === 'bool') return toInteger(bytes) !== 0n;
  if (type.startsWith('bytes')) return hexlify(bytes);
  if (type.startsWith('uint')) return toInteger(bytes);
  return BigInt.asIntN(Number(type.slice('int'.length)), toInteger(bytes));
}

export function hashStruct(name, types, value) {
  const used = {};
  const visit = (type) => {
    if (!Object.hasOwn(types, type) || Object.hasOwn(used, type)) return;
    used[type] = types[type];
    for (const field of types[type]) visit(field.type.split('[')[0]);
  };
  visit(name);
  return TypedDataEncoder.hashStruct(name, used, value);
}

export const typedDigest = (...hashes) => keccak256(concat(['0x1901', ...hashes]));
