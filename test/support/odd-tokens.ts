import {
  AbiCoder,
  concat,
  dataLength,
  getAddress,
  hexlify,
  id,
  randomBytes,
  toBeHex,
} from 'ethers';

export const word = (number) => toBeHex(number, 32);
export const text = (value) => AbiCoder.defaultAbiCoder().encode(['string'], [value]);
export const randomAddress = () => getAddress(hexlify(randomBytes(20)));

const push2 = (number) => concat(['0x61', toBeHex(number, 2)]);

/** Puts a contract on an anvil that gives each function a fixed answer, and reverts on any other. */
export async function placeContract(node, answers, address = randomAddress()) {
  const entries = Object.entries(answers);
  const [testSize, bodySize] = [15, 15];
  const bodiesAt = entries.length * testSize + 3;
  let dataAt = bodiesAt + entries.length * bodySize;
  // PUSH0 CALLDATALOAD PUSH1 224 SHR PUSH4 selector EQ PUSH2 body JUMPI
  const tests = entries.map(([signature], index) =>
    concat([
      '0x5f3560e01c63',
      id(signature).slice(0, 10),
      '0x14',
      push2(bodiesAt + index * bodySize),
      '0x57',
    ]),
  );
  // JUMPDEST, CODECOPY the answer to memory, RETURN it, STOP
  const bodies = entries.map(([, answer]) => {
    const size = push2(dataLength(answer));
    const body = concat(['0x5b', size, push2(dataAt), '0x5f39', size, '0x5ff300']);
    dataAt += dataLength(answer);
    return body;
  });
  const code = concat([...tests, '0x5f5ffd', ...bodies, ...Object.values(answers)]);
  await node.rpc('anvil_setCode', address, code);
  return address;
}

/** A token in which everyone holds 5.000000, with whichever answers are changed. */
export function placeToken(node, changes = {}) {
  const answers = {
    'symbol()': text('USD'),
    'decimals()': word(6),
    'balanceOf(address)': word(5_000_000),
    'transfer(address,uint256)': word(1),
    ...changes,
  };
  return placeContract(
    node,
    Object.fromEntries(Object.entries(answers).filter(([, each]) => each)),
  );
}
