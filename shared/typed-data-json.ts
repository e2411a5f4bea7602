import * as z from 'zod';
import { HongbaoError } from './errors';
import { parseExactJson } from './exact-json';
import { isObject } from './objects';
import { addressSchema, firstIssue, hexSchema } from './primitives';
import { DOMAIN_FIELDS, type StructTypes, type TypedData } from './typed-data';

export const MAX_TYPED_DATA_BYTES = 512 * 1024;
const MAX_DEPTH = 32;
const MAX_VALUES = 10_000;
const MAX_TYPES = 256;
/** ethers follows every route from a struct to another, which a few types can make endless. */
const MAX_TYPE_ROUTES = 10_000;

const ARRAY = /^(.+)\[([1-9]\d*)?\]$/;
const INTEGER = /^(u?)int([1-9]\d*)$/;
const BYTES = /^bytes([1-9]\d*)?$/;

const shortText = z.string().max(200);
const name = (pattern: RegExp) => shortText.regex(pattern, 'that is not a valid name');
const object = z.custom<Record<string, unknown>>(isObject, 'expected an object');
const field = z.object({ name: name(/^(?!__proto__$)[A-Za-z_$][\w$]*$/), type: shortText });
const schema = z.object({
  types: z.record(name(/^[A-Za-z_$][\w$:]*$/), z.array(field).max(MAX_VALUES)),
  primaryType: shortText,
  domain: object,
  message: object,
});

const invalid = (problem: string) =>
  new HongbaoError('invalid-input', `The typed data is not valid: ${problem}.`);
const tooLarge = (limit: string) =>
  new HongbaoError('limit-exceeded', `The typed data is over the limit of ${limit}.`);

function isAtomic(type: string): boolean {
  const bits = Number(INTEGER.exec(type)?.[2]);
  if (bits) return bits % 8 === 0 && bits <= 256;
  if (BYTES.test(type)) return Number(type.slice('bytes'.length)) <= 32;
  return ['address', 'bool', 'string'].includes(type);
}

function baseOf(type: string): string {
  const element = ARRAY.exec(type)?.[1];
  return element === undefined ? type : baseOf(element);
}

/** The structs that the roots use, once each has proved to be well formed. */
function usedTypes(types: StructTypes, roots: string[]): StructTypes {
  if (Object.keys(types).length > MAX_TYPES) throw tooLarge(`${MAX_TYPES} types`);
  const reserved = Object.keys(types).find((type) => isAtomic(type) || /^u?int$/.test(type));
  if (reserved) throw invalid(`a struct cannot be called ${reserved}`);

  const used = new Map<string, StructTypes[string]>();
  let routes = 0;
  const visit = (struct: string, parents: string[]) => {
    const fields = Object.hasOwn(types, struct) ? types[struct] : undefined;
    if (!fields) throw invalid(`the type "${struct}" is not defined`);
    if (parents.includes(struct)) throw invalid(`${struct} contains itself`);
    if (parents.length >= MAX_DEPTH) throw tooLarge(`${MAX_DEPTH} levels of nesting`);
    if (new Set(fields.map(({ name }) => name)).size < fields.length) {
      throw invalid(`${struct} has two fields of one name`);
    }
    routes += fields.length;
    if (routes > MAX_TYPE_ROUTES) throw tooLarge(`${MAX_TYPE_ROUTES} fields in its expanded types`);
    used.set(struct, fields);
    for (const base of new Set(fields.map(({ type }) => baseOf(type)))) {
      if (!isAtomic(base)) visit(base, [...parents, struct]);
    }
  };
  for (const root of roots) visit(root, []);
  return Object.fromEntries(used);
}

function readInteger(value: unknown, where: string): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number' && Number.isInteger(value)) {
    if (Number.isSafeInteger(value)) return BigInt(value);
    throw invalid(`${where} is too large to be exact as a number, so write it in quotes`);
  }
  if (typeof value === 'string' && /^-?(\d{1,100}|0x[\da-f]{1,100})$/i.test(value)) {
    return value.startsWith('-') ? -BigInt(value.slice(1)) : BigInt(value);
  }
  throw invalid(`${where} is not a whole number`);
}

function readAtom(type: string, value: unknown, where: string): bigint | boolean | string {
  const check = <T>(atom: z.ZodType<T>): T => {
    const result = atom.safeParse(value);
    if (!result.success) throw invalid(`${where} is no ${type}: ${firstIssue(result.error)}`);
    return result.data;
  };
  if (type === 'address') return check(addressSchema);
  if (type === 'bool') return check(z.boolean());
  if (type === 'string') return check(z.string().regex(/^\P{Cs}*$/u, 'it holds half a character'));
  if (type === 'bytes') return check(hexSchema);

  const [, unsigned, bits] = INTEGER.exec(type) ?? [];
  if (bits === undefined) {
    const size = Number(type.slice('bytes'.length));
    return check(hexSchema.length(2 + 2 * size, `expected ${size} bytes`));
  }
  const integer = readInteger(value, where);
  const fitted = unsigned
    ? BigInt.asUintN(Number(bits), integer)
    : BigInt.asIntN(Number(bits), integer);
  if (fitted !== integer) throw invalid(`${where} does not fit in ${type}`);
  return integer;
}

class ValueReader {
  #values = 0;

  constructor(private readonly types: StructTypes) {}

  struct(type: string, value: unknown, where: string, depth = 1): Record<string, unknown> {
    if (!isObject(value)) throw invalid(`${where} is not a ${type} object`);
    const fields = this.types[type] ?? [];
    const declared = new Set(fields.map(({ name }) => name));
    // It would not be signed, though whoever reads the JSON would think so.
    const extra = Object.keys(value).find((key) => !declared.has(key));
    if (extra !== undefined) throw invalid(`${where}.${extra.slice(0, 60)} is no field of ${type}`);
    return Object.fromEntries(
      fields.map(({ name, type }) => {
        if (!Object.hasOwn(value, name)) throw invalid(`${where}.${name} is missing`);
        return [name, this.#value(type, value[name], `${where}.${name}`, depth + 1)];
      }),
    );
  }

  #value(type: string, value: unknown, where: string, depth: number): unknown {
    if (++this.#values > MAX_VALUES) throw tooLarge(`${MAX_VALUES} values`);
    if (depth > MAX_DEPTH) throw tooLarge(`${MAX_DEPTH} levels of nesting`);
    if (isAtomic(type)) return readAtom(type, value, where);

    const [, element, length] = ARRAY.exec(type) ?? [];
    if (element === undefined) return this.struct(type, value, where, depth);
    if (!Array.isArray(value)) throw invalid(`${where} is not a list`);
    if (length !== undefined && value.length !== Number(length)) {
      throw invalid(`${where} has ${value.length} items, and ${type} needs ${length}`);
    }
    return value.map((item, index) => this.#value(element, item, `${where}[${index}]`, depth + 1));
  }
}

/**
 * Checks typed data that is already a value. The result holds only the types in use, with
 * integers as `bigint`, addresses checksummed and bytes as lower-case hex.
 */
export function parseTypedData(input: unknown): TypedData {
  const result = schema.safeParse(input);
  if (!result.success) throw invalid(firstIssue(result.error));
  const { primaryType, domain, message } = result.data;
  if (primaryType === 'EIP712Domain') {
    throw invalid('its primary type is the domain, for which wallets sign different things');
  }
  // ethers and viem leave the domain's type out, and mean the standard fields that are present.
  const EIP712Domain = [...DOMAIN_FIELDS, { name: 'salt', type: 'bytes32' }].filter(({ name }) =>
    Object.hasOwn(domain, name),
  );
  const types = usedTypes({ EIP712Domain, ...result.data.types }, ['EIP712Domain', primaryType]);
  const reader = new ValueReader(types);
  return {
    types,
    primaryType,
    domain: reader.struct('EIP712Domain', domain, 'domain'),
    message: reader.struct(primaryType, message, 'message'),
  };
}

/** Reads the JSON of `eth_signTypedData_v4`. An integer is exact, in quotes or not. */
export function parseTypedDataJson(text: string): TypedData {
  if (text.length > MAX_TYPED_DATA_BYTES) throw tooLarge(`${MAX_TYPED_DATA_BYTES / 1024} KiB`);
  return parseTypedData(parseExactJson(text, { what: 'The typed data', maxDepth: MAX_DEPTH }));
}
