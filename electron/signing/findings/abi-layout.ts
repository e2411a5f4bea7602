import { toBigInt, type ParamType } from 'ethers';

const WORD = 32;

export const STUFFED = 'supplied data is stuffed with extra data';
const TOO_SHORT = 'supplied data is too short for its arguments';

function isDynamic(type: ParamType): boolean {
  if (type.isArray()) return type.arrayLength < 0 || isDynamic(type.arrayChildren);
  return type.isTuple() ? type.components.some(isDynamic) : /^(bytes|string)$/.test(type.type);
}

/**
 * Throws unless every offset is where an encoder would put it and no byte is left over. It runs
 * before decoding, because offsets that share one target make a little data decode to gigabytes.
 */
export function assertCanonicalLayout(types: readonly ParamType[], data: Uint8Array): void {
  // A value of no size could be repeated without end.
  if (types.some((type) => /\(\)|\[0+\]/.test(type.format()))) {
    throw new Error('a type in the signature is empty');
  }
  const within = (end: number) => {
    if (end > data.length) throw new Error(TOO_SHORT);
    return end;
  };
  const wordAt = (at: number) => Number(toBigInt(data.subarray(at, within(at + WORD))));

  /** Each gives the position at which its value ends. */
  const skipAll = (members: readonly ParamType[], start: number): number => {
    const tails: [ParamType, number][] = [];
    let end = start;
    for (const member of members) {
      if (isDynamic(member)) tails.push([member, wordAt(end)]);
      end = isDynamic(member) ? end + WORD : skip(member, end);
    }
    for (const [member, offset] of tails) {
      if (start + offset !== end) throw new Error(STUFFED);
      end = skip(member, end);
    }
    return end;
  };
  const skip = (type: ParamType, at: number): number => {
    if (type.isTuple()) return skipAll(type.components, at);
    if (type.isArray()) {
      const [count, start] =
        type.arrayLength < 0 ? [wordAt(at), at + WORD] : [type.arrayLength, at];
      within(start + count * WORD);
      return skipAll(Array<ParamType>(count).fill(type.arrayChildren), start);
    }
    return within(at + WORD + (isDynamic(type) ? Math.ceil(wordAt(at) / WORD) * WORD : 0));
  };
  if (skipAll(types, 0) !== data.length) throw new Error(STUFFED);
}
