// Requests in the shapes that Clef shows to rules and to an external UI.
import { MessagePrefix, concat, encodeRlp, getBytes, hexlify, keccak256 } from 'ethers';
import * as z from 'zod';
import type { Caller } from '#shared/caller';
import { hashTypedData, type StructTypes } from '#shared/typed-data';
import type { Finding } from '../signing/findings/finding';
import { preimageOf, readCliqueHeader } from '../signing/raw-payload';
import { CONTENT_TYPES, type DataPayload } from './requests/data';
import type { SpelledAddress } from './requests/fields';

const SEAL_BYTES = 65;
const EXTRA_DATA = 12;

export interface Question {
  hook: 'ApproveTx' | 'ApproveSignData' | 'ApproveListing' | 'ApproveNewAccount';
  request: object;
}

interface Line {
  name: string;
  value: unknown;
  type: string;
}

export function metaOf({ transport, remote, local, userAgent, origin }: Caller) {
  return {
    remote: remote ?? 'NA',
    local: local ?? 'NA',
    scheme: transport,
    'User-Agent': userAgent ?? '',
    Origin: origin ?? '',
  };
}

/** Clef keeps only the last item of a list, which would hide the others from a rule. */
function spell(type: string, value: unknown, types: StructTypes): unknown {
  if (Array.isArray(value))
    return value.map((item) => spell(type.replace(/\[\d*\]$/, ''), item, types));
  if (typeof value === 'bigint') {
    return `${value} (${value < 0n ? '-' : ''}0x${value.toString(16).replace('-', '')})`;
  }
  const members = z.record(z.string(), z.unknown()).safeParse(value).data;
  if (!members) return String(value);
  return types[type]?.map((field): Line => {
    return { ...field, value: spell(field.type, members[field.name], types) };
  });
}

function contentOf(payload: DataPayload): { preimage: Uint8Array; messages: Line[] } {
  switch (payload.kind) {
    case 'message': {
      const { message } = payload;
      const preimage = Buffer.concat([Buffer.from(`${MessagePrefix}${message.length}`), message]);
      const line = { name: 'message', value: preimage.toString(), type: CONTENT_TYPES.message };
      return { preimage, messages: [line] };
    }
    case 'typed-data': {
      const { types, primaryType, domain, message } = payload.data;
      const { domainHash, messageHash } = hashTypedData(payload.data);
      const messages = [
        { name: 'EIP712Domain', value: spell('EIP712Domain', domain, types), type: 'domain' },
        { name: primaryType, value: spell(primaryType, message, types), type: 'primary type' },
      ];
      return { preimage: getBytes(concat(['0x1901', domainHash, messageHash])), messages };
    }
    case 'validator': {
      const preimage = preimageOf(payload);
      const about =
        'This is a request to sign data intended for a particular validator (see EIP 191 version 0)';
      const messages = [
        { name: about, value: '', type: 'description' },
        { name: 'Intended validator address', value: payload.validator, type: 'address' },
        { name: 'Application-specific data', value: hexlify(payload.message), type: 'hexdata' },
        { name: 'Full message for signing', value: hexlify(preimage), type: 'hexdata' },
      ];
      return { preimage, messages };
    }
    case 'clique-header': {
      // Clef names the header by its hash with a blank seal.
      const { fields, number } = readCliqueHeader(payload.header);
      const sealed = fields.flatMap((field, index) =>
        index === EXTRA_DATA ? `${field ?? ''}${'00'.repeat(SEAL_BYTES)}` : (field ?? []),
      );
      const value = `clique header ${number} [${keccak256(encodeRlp(sealed))}]`;
      return {
        preimage: payload.header,
        messages: [{ name: 'Clique header', value, type: 'clique' }],
      };
    }
  }
}

/** Go writes an empty list as null, and rules test for that. */
export const callInfoOf = (findings: Finding[]) => (findings.length > 0 ? findings : null);

export function dataQuestion(
  payload: DataPayload,
  account: SpelledAddress,
  findings: Finding[],
  caller: Caller,
): Question {
  const { preimage, messages } = contentOf(payload);
  const request = {
    content_type: CONTENT_TYPES[payload.kind],
    address: account.spelling,
    raw_data: Buffer.from(preimage).toString('base64'),
    messages,
    call_info: callInfoOf(findings),
    hash: keccak256(preimage),
    meta: metaOf(caller),
  };
  return { hook: 'ApproveSignData', request };
}
