import { Mainnet } from '@ethereumjs/common';
import type { Log } from '@ethereumjs/evm';
import { GWEI_TO_WEI, bytesToHex, createAccount } from '@ethereumjs/util';
import { AbiCoder, concat, id, toBeHex } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { addressIn, addressOf } from '../engine/bytes';
import type { Machine } from '../engine/machine';
import type { Env } from '../input/transition';

const DEPOSIT_EVENT = id('DepositEvent(bytes,bytes,bytes,bytes,bytes)');
const DEPOSIT_BYTES = 576;

/** The system contracts that queue requests, in the order of their type numbers from 1. */
const QUEUES = [
  { eip: 7002, address: 'withdrawalRequestPredeployAddress' },
  { eip: 7251, address: 'consolidationRequestPredeployAddress' },
  { eip: 8282, address: 'builderDepositContractAddress' },
  { eip: 8282, address: 'builderExitContractAddress' },
];

/** Mining rewards and withdrawals. */
export async function payOut({ evm, state }: Machine, env: Env, reward?: bigint): Promise<void> {
  const credit = async (hex: Hex, amount: bigint) => {
    const account = (await state.getAccount(addressOf(hex))) ?? createAccount({});
    account.balance += amount;
    await evm.journal.putAccount(addressOf(hex), account);
  };
  if (reward !== undefined) {
    for (const { address, delta } of env.ommers)
      await credit(address, ((8n - delta) * reward) / 8n);
    await credit(env.currentCoinbase, reward + (reward / 32n) * BigInt(env.ommers.length));
  }
  for (const { address, amount } of env.withdrawals ?? []) {
    await credit(address, amount * GWEI_TO_WEI);
  }
  await evm.journal.cleanup();
}

/** The block's requests to the consensus layer (EIP-7685), each led by its type. */
export async function collectRequests(machine: Machine, logs: Log[]): Promise<Hex[]> {
  const { common } = machine;
  const byType = [concat(logs.flatMap(depositIn))];
  for (const queue of QUEUES.filter(({ eip }) => common.isActivatedEIP(eip))) {
    const address = addressIn(common.param(queue.address));
    const { returnValue, exceptionError } = await machine.systemCall(address);
    if (exceptionError) {
      const message = `The system contract ${address} failed: ${exceptionError.error}.`;
      throw new HongbaoError('invalid-input', message);
    }
    byType.push(bytesToHex(returnValue));
  }
  return byType.flatMap((data, type) => (data === '0x' ? [] : concat([toBeHex(type, 1), data])));
}

function depositIn([emitter, [topic], data]: Log): Hex[] {
  const isDeposit =
    bytesToHex(emitter) === Mainnet.depositContractAddress?.toLowerCase() &&
    topic !== undefined &&
    bytesToHex(topic) === DEPOSIT_EVENT;
  if (!isDeposit) return [];
  if (data.length !== DEPOSIT_BYTES) {
    throw new HongbaoError('invalid-input', 'The deposit contract logged a malformed deposit.');
  }
  return AbiCoder.defaultAbiCoder().decode(Array<string>(5).fill('bytes'), data).map(String);
}
