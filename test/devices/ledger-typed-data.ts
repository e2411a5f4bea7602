import { decodeAtom } from './typed-values';

const KINDS = [undefined, 'int', 'uint', 'address', 'bool', 'string', 'bytes', 'bytes'];

/** One field of a struct's definition, from the bytes of command 1A. */
export function decodeField(bytes) {
  let offset = 0;
  const byte = () => bytes[offset++];
  const text = () => {
    const length = byte();
    return bytes.toString('utf8', offset, (offset += length));
  };
  const descriptor = byte();
  let type = KINDS[descriptor & 0x0f] ?? text();
  if (descriptor & 0x40) type += type === 'bytes' ? byte() : byte() * 8;
  if (descriptor & 0x80) {
    for (let levels = byte(); levels > 0; levels--) type += byte() ? `[${byte()}]` : '[]';
  }
  return { name: text(), type };
}

/** Builds a value from the array lengths and field values of command 1C, fed in as they come. */
export function* receiveValue(type, types) {
  const element = /^(.*)\[\d*\]$/.exec(type)?.[1];
  if (element) {
    const items = [];
    for (let left = (yield).length; left > 0; left--) {
      items.push(yield* receiveValue(element, types));
    }
    return items;
  }
  if (!Object.hasOwn(types, type)) return decodeAtom(type, (yield).bytes);
  const struct = {};
  for (const field of types[type]) struct[field.name] = yield* receiveValue(field.type, types);
  return struct;
}
