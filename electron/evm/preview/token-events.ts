import type { Log } from '@ethereumjs/evm';
import { bytesToBigInt, bytesToHex } from '@ethereumjs/util';
import { id } from 'ethers';
import type { Allowance, AllowanceScope } from '#shared/preview';
import type { Hex } from '#shared/primitives';
import { addressIn } from '../engine/bytes';
import { SYSTEM_ADDRESS } from '../engine/machine';

const TRANSFER = id('Transfer(address,address,uint256)');
const TRANSFER_SINGLE = id('TransferSingle(address,address,address,uint256,uint256)');
const TRANSFER_BATCH = id('TransferBatch(address,address,address,uint256[],uint256[])');
const APPROVAL = id('Approval(address,address,uint256)');
const APPROVAL_FOR_ALL = id('ApprovalForAll(address,address,bool)');
/** Its address on every chain. Its events name other tokens, so nobody else's are believed. */
const PERMIT2 = '0x000000000022d473030f116ddee9f6b43ac78ba3';
const PERMIT2_GRANTS = [
  id('Approval(address,address,address,uint160,uint48)'),
  id('Permit(address,address,address,uint160,uint48,uint48)'),
];

export interface Transfer {
  token: Hex;
  from: Hex;
  to: Hex;
  amount: bigint;
  /** Set for an NFT. */
  id?: bigint;
}

export interface Grant {
  token: Hex;
  owner: Hex;
  spender: Hex;
  scope: AllowanceScope;
  through?: Allowance['through'];
}

/** An event's values in order, indexed or not: some early tokens indexed none of theirs. */
function partsOf([emitter, [signature, ...topics], data]: Log) {
  const count = Math.floor(data.length / 32);
  const body = Array.from({ length: count }, (_, at) =>
    bytesToBigInt(data.subarray(32 * at, 32 * at + 32)),
  );
  return {
    emitter: bytesToHex(emitter),
    event: signature ? bytesToHex(signature) : '',
    values: [...topics.map((topic) => bytesToBigInt(topic)), ...body],
    isLastIndexed: topics.length === 3,
    body,
  };
}

/** What an event says has moved, by ERC-20, ERC-721 or ERC-1155. */
export function transfersIn(log: Log): Transfer[] {
  const { emitter: token, event, values, isLastIndexed, body } = partsOf(log);
  const [first = 0n, second = 0n, third, id, amount] = values;
  // From Amsterdam on, the protocol logs moves of ether as if it were a token.
  if (third === undefined || token === SYSTEM_ADDRESS) return [];

  if (event === TRANSFER) {
    const parties = { token, from: addressIn(first), to: addressIn(second) };
    return [isLastIndexed ? { ...parties, id: third, amount: 1n } : { ...parties, amount: third }];
  }
  const parties = { token, from: addressIn(second), to: addressIn(third) };
  if (event === TRANSFER_SINGLE && amount !== undefined) return [{ ...parties, id, amount }];
  if (event !== TRANSFER_BATCH) return [];

  const listAt = (offset = 0n) => {
    const start = Number(offset / 32n) + 1;
    return body.slice(start, start + Number(body[start - 1] ?? 0n));
  };
  const amounts = listAt(body[1]);
  return listAt(body[0]).map((id, index) => ({ ...parties, id, amount: amounts[index] ?? 0n }));
}

/** What an event says was allowed, by those standards or by Permit2. */
export function grantsIn(log: Log): Grant[] {
  const { emitter, event, values, isLastIndexed } = partsOf(log);
  const [first = 0n, second = 0n, third, fourth] = values;
  if (third === undefined) return [];
  const parties = { token: emitter, owner: addressIn(first), spender: addressIn(second) };

  if (event === APPROVAL_FOR_ALL) {
    return [{ ...parties, scope: { kind: 'collection', granted: third !== 0n } }];
  }
  if (event === APPROVAL && isLastIndexed) {
    // Many NFTs log an approval of nobody at each transfer.
    return second === 0n ? [] : [{ ...parties, scope: { kind: 'item', id: third } }];
  }
  if (event === APPROVAL) return [{ ...parties, scope: { kind: 'amount', amount: third } }];
  if (emitter !== PERMIT2 || !PERMIT2_GRANTS.includes(event) || fourth === undefined) return [];
  const permitted = {
    token: addressIn(second),
    spender: addressIn(third),
    through: 'Permit2',
  } as const;
  return [{ ...parties, ...permitted, scope: { kind: 'amount', amount: fourth } }];
}
