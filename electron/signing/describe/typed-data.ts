import { getAddress, getBigInt } from 'ethers';
import * as z from 'zod';
import type { Fact } from '#shared/prompt';
import { visible } from '#shared/text';
import { hashTypedData, type StructTypes, type TypedData } from '#shared/typed-data';
import type { MethodHints } from '../findings/calldata';
import { safeCallIn } from '../findings/typed-data';
import { callFacts } from './call';
import { code, type Description } from './facts';

const struct = z.record(z.string(), z.unknown());
const integer = z.union([z.bigint(), z.number(), z.string()]);

function spell(type: string, value: unknown): string {
  if (/^u?int\d*$/.test(type)) return getBigInt(integer.parse(value)).toString();
  if (type === 'address') return getAddress(String(value));
  if (type === 'bool') return String(Boolean(value));
  return visible(String(value));
}

/** Walks the types rather than the value, so that it shows what is hashed and nothing else. */
function flatten(label: string, type: string, value: unknown, types: StructTypes): Fact[] {
  const element = /^(.*)\[\d*\]$/.exec(type)?.[1];
  if (element !== undefined) {
    const items = z.array(z.unknown()).parse(value);
    if (items.length === 0) return [code(visible(label), '(empty list)')];
    return items.flatMap((item, index) => flatten(`${label}[${index}]`, element, item, types));
  }
  const fields = Object.hasOwn(types, type) ? types[type] : undefined;
  if (!fields) return [code(visible(label), spell(type, value))];
  const members = struct.parse(value);
  const prefix = label && `${label}.`;
  return fields.flatMap(({ name, type }) => flatten(prefix + name, type, members[name], types));
}

export function fieldsOf({ types, primaryType, domain, message }: TypedData): Fact[] {
  return [
    ...flatten('domain', 'EIP712Domain', domain, types),
    ...flatten('', primaryType, message, types),
  ];
}

export function hashesOf(data: TypedData): Fact[] {
  const { domainHash, messageHash } = hashTypedData(data);
  return [code('Domain hash', domainHash), code('Message hash', messageHash)];
}

export function describeTypedData(data: TypedData, hints?: MethodHints): Description {
  const safeCall = safeCallIn(data);
  return {
    title: `Sign “${visible(data.primaryType)}”`,
    summary: 'A contract can act on this signature, and that can include moving your funds.',
    facts: [...fieldsOf(data), ...((safeCall && callFacts(safeCall.data, hints)) ?? [])],
    warnings: [],
    signedFields: hashesOf(data),
    approveLabel: 'Sign',
  };
}
