import type { PlainTypedData } from '../hardware/payloads';

const ONE_BYTE = 255;
const MAX_VALUE_BYTES = 0xffff;
/** The client takes these for built-in types: `Address`, say, or `Point3` for an `int3`. */
const MISREAD_STRUCT = /^(custom|u?int|address|bool|string|bytes)$|(int|bytes)[a-z\d]*\d$/i;

/** The client counts 256-byte pieces but cuts 255-byte ones, so some lengths lose their end. */
function arrivesWhole(byteLength: number): boolean {
  const framed = byteLength + 2;
  return byteLength <= MAX_VALUE_BYTES && Math.ceil(framed / 256) * 255 >= framed;
}

/** Whether Ledger's client and protocol can carry this data to the device field by field. */
export function canSendFields({ types, primaryType, domain, message }: PlainTypedData): boolean {
  const fits = (type: string, value: unknown): boolean => {
    if (Array.isArray(value)) {
      const element = type.replace(/\[\d*\]$/, '');
      return value.length <= ONE_BYTE && value.every((item) => fits(element, item));
    }
    if (typeof value === 'object' && value !== null) {
      const members = new Map<string, unknown>(Object.entries(value));
      return (types[type] ?? []).every((field) => fits(field.type, members.get(field.name)));
    }
    if (type === 'string') return arrivesWhole(Buffer.byteLength(String(value)));
    return type !== 'bytes' || arrivesWhole(String(value).length / 2 - 1);
  };
  const definitionsFit = Object.entries(types).every(
    ([struct, fields]) =>
      !MISREAD_STRUCT.test(struct) &&
      fields.every(({ name, type }) => name.length + type.length < ONE_BYTE - 4),
  );
  return definitionsFit && fits('EIP712Domain', domain) && fits(primaryType, message);
}
