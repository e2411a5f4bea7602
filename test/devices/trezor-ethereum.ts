// The firmware's Ethereum requests. Each takes the request, and `device`: `key(path)`, `ask` for
// a round trip to the host, and `review` for a confirmation.
import { Transaction, getAddress, getBytes, hashMessage } from 'ethers';
import { flatFields } from './device-model';
import { Failure } from './trezor-wire';
import { decodeAtom, hashStruct, toInteger, typedDigest } from './typed-values';

const HARDENED = 2 ** 31;
const CHUNK_BYTES = 1024;
/** Past this, `v` would not fit its 32 bits, and the parity is sent instead. */
const MAX_CHAIN_ID_IN_V = (0xffffffffn - 36n) / 2n;

const bytesOf = (hex) => Buffer.from(hex ?? '', 'hex');
const integer = (hex) => toInteger(bytesOf(hex));
const address = (text) => getAddress(`0x${text.replace(/^0x/, '')}`.toLowerCase());

function accountKey(device, path) {
  const [purpose, coin, account, ...rest] = path;
  const isStandard = rest.length === 2 && rest[0] <= 1 && account - HARDENED <= 100;
  const isLegacy = device.isModelOne && rest.length === 1 && account === HARDENED;
  const isEthereum = purpose === HARDENED + 44 && coin === HARDENED + 60 && account >= HARDENED;
  if (!isEthereum || !(isStandard || isLegacy))
    throw new Failure('DataError', 'Forbidden key path');
  return device.key(path);
}

function signature(type, key, digest) {
  const message = {
    address: key.address,
    signature: key.signingKey.sign(digest).serialized.slice(2),
  };
  return { type, message };
}

async function signTransaction(device, request, fees) {
  const key = await accountKey(device, request.address_n);
  const to = request.to ? address(request.to) : null;
  const value = integer(request.value);
  const chainId = BigInt(request.chain_id);
  const fields = { To: to, Amount: String(value), Network: String(chainId) };
  await device.review('Sign transaction', fields, 'SignTx');

  let data = request.data_initial_chunk ?? '';
  while (data.length / 2 < request.data_length) {
    const data_length = Math.min(CHUNK_BYTES, request.data_length - data.length / 2);
    data += (await device.ask('EthereumTxRequest', { data_length }, 'EthereumTxAck')).data_chunk;
  }
  const nonce = Number(integer(request.nonce));
  const gasLimit = integer(request.gas_limit);
  const unsigned = { ...fees, to, value, chainId, nonce, gasLimit, data: `0x${data}` };
  const { r, s, yParity } = key.signingKey.sign(Transaction.from(unsigned).unsignedHash);
  const vBase = fees.type === 0 && chainId <= MAX_CHAIN_ID_IN_V ? 2 * Number(chainId) + 35 : 0;
  const message = {
    signature_v: vBase + yParity,
    signature_r: r.slice(2),
    signature_s: s.slice(2),
  };
  return { type: 'EthereumTxRequest', message };
}

function typeName({ data_type: kind, size, entry_type: element, struct_name: struct }) {
  if (kind === 'ARRAY') return `${typeName(element)}[${size ?? ''}]`;
  if (kind === 'STRUCT') return struct;
  if (kind.endsWith('INT')) return `${kind.toLowerCase()}${size * 8}`;
  return `${kind.toLowerCase()}${size ?? ''}`;
}

async function askForTypes(device, name, types) {
  if (types[name]) return;
  const reply = 'EthereumTypedDataStructAck';
  const { members } = await device.ask('EthereumTypedDataStructRequest', { name }, reply);
  types[name] = members.map((member) => ({ name: member.name, type: typeName(member.type) }));
  for (let { type } of members) {
    while (type.data_type === 'ARRAY') type = type.entry_type;
    if (type.data_type === 'STRUCT') await askForTypes(device, type.struct_name, types);
  }
}

async function askForValue(device, types, type, member_path) {
  const read = async () => {
    const reply = 'EthereumTypedDataValueAck';
    return bytesOf(
      (await device.ask('EthereumTypedDataValueRequest', { member_path }, reply)).value,
    );
  };
  const member = (memberType, index) =>
    askForValue(device, types, memberType, [...member_path, index]);
  const [, element, size] = /^(.*)\[(\d*)\]$/.exec(type) ?? [];
  if (element) {
    const length = size ? Number(size) : (await read()).readUInt16BE();
    const items = [];
    while (items.length < length) items.push(await member(element, items.length));
    return items;
  }
  if (!types[type]) return decodeAtom(type, await read());
  const struct = {};
  for (const [index, field] of types[type].entries()) {
    struct[field.name] = await member(field.type, index);
  }
  return struct;
}

export const ethereumRequests = {
  async EthereumGetAddress(device, { address_n, show_display }) {
    const key = await accountKey(device, address_n);
    if (show_display) await device.review('Verify address', { Address: key.address }, 'Address');
    return { type: 'EthereumAddress', message: { address: key.address } };
  },

  async EthereumSignMessage(device, { address_n, message }) {
    const bytes = bytesOf(message);
    if (device.isModelOne && bytes.length > 1024) throw new Failure('DataError', 'bytes overflow');
    const key = await accountKey(device, address_n);
    await device.review('Sign message', { Message: bytes.toString() });
    return signature('EthereumMessageSignature', key, hashMessage(bytes));
  },

  EthereumSignTx: (device, request) =>
    signTransaction(device, request, { type: 0, gasPrice: integer(request.gas_price) }),

  EthereumSignTxEIP1559: (device, request) =>
    signTransaction(device, request, {
      type: 2,
      maxFeePerGas: integer(request.max_gas_fee),
      maxPriorityFeePerGas: integer(request.max_priority_fee),
      accessList: request.access_list.map((entry) => ({
        address: address(entry.address),
        storageKeys: entry.storage_keys.map((key) => `0x${key}`),
      })),
    }),

  async EthereumSignTypedHash(device, { address_n, domain_separator_hash, message_hash }) {
    if (!device.isModelOne) throw new Failure('UnexpectedMessage', 'Unexpected message');
    const key = await accountKey(device, address_n);
    const [domain, message] = [`0x${domain_separator_hash}`, `0x${message_hash}`];
    await device.review('Sign hashes', { 'Domain hash': domain, 'Message hash': message });
    return signature('EthereumTypedDataSignature', key, getBytes(typedDigest(domain, message)));
  },

  async EthereumSignTypedData(device, { address_n, primary_type: primary }) {
    if (device.isModelOne) throw new Failure('UnexpectedMessage', 'Unknown message');
    const key = await accountKey(device, address_n);
    const types = {};
    await askForTypes(device, 'EIP712Domain', types);
    await askForTypes(device, primary, types);
    const domain = await askForValue(device, types, 'EIP712Domain', [0]);
    const message = await askForValue(device, types, primary, [1]);
    await device.review(primary, { ...flatFields(domain, 'domain'), ...flatFields(message) });
    const hashes = [hashStruct('EIP712Domain', types, domain), hashStruct(primary, types, message)];
    return signature('EthereumTypedDataSignature', key, typedDigest(...hashes));
  },
};
