// What the audit log keeps of a payload. It lists what is safe rather than what is secret: no text
// of a message, no bytes or strings of typed data, and of calldata only a token call's arguments.
import { dataLength, type Signature, type Transaction } from 'ethers';
import type { TypedData } from '#shared/typed-data';
import { decodeCall } from './findings/calldata';
import { isTokenCall } from './findings/known-calls';
import { digestOfPayload, type AnyPayload } from './request';

type Details = Record<string, string>;

const isPlain = (type: string) => /^(address|bool|u?int\d+)$/.test(type);

function transactionDetails(transaction: Transaction, signature?: Signature): Details {
  const { chainId, to, value, nonce, data } = transaction;
  const details: Details = {
    chain: String(chainId),
    to: to ?? 'a new contract',
    wei: String(value),
    nonce: String(nonce),
  };
  if (data !== '0x') details.data = `${dataLength(data)} bytes`;
  if (to && data !== '0x') {
    const { call } = decodeCall(data);
    details.method = call?.signature ?? data.slice(0, 10);
    for (const { name, type, value } of call && isTokenCall(data) ? call.inputs : []) {
      if (isPlain(type)) details[`call.${name}`] = String(value);
    }
  }
  const hash = signature && Object.assign(transaction.clone(), { signature }).hash;
  return hash ? { ...details, hash } : details;
}

function typedDataDetails({ types, primaryType, domain, message }: TypedData): Details {
  const plainFields = (struct: string, values: Record<string, unknown>, prefix: string) =>
    (types[struct] ?? [])
      .filter(({ name, type }) => isPlain(type) && !/secret/i.test(name))
      .map(({ name }) => [prefix + name, String(values[name])] as const);
  return {
    type: primaryType,
    ...(typeof domain.name === 'string' && { domain: domain.name }),
    ...(domain.name === 'pkt.red' && 'session' in message && { table: String(message.session) }),
    ...Object.fromEntries(plainFields('EIP712Domain', domain, 'domain.')),
    ...Object.fromEntries(plainFields(primaryType, message, 'message.')),
  };
}

export function auditDetails(payload: AnyPayload, signature?: Signature): Details {
  if (payload.kind === 'transaction') return transactionDetails(payload.transaction, signature);
  if (payload.kind !== 'typed-data') return { type: payload.kind, hash: digestOfPayload(payload) };
  const details = typedDataDetails(payload.data);
  return 'secret' in payload.data.message
    ? details
    : { ...details, hash: digestOfPayload(payload) };
}
