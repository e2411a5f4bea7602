import type { Common } from '@ethereumjs/common';
import { HongbaoError } from '#shared/errors';
import { wordOf } from '../engine/bytes';
import { blockOf } from '../engine/rules';
import type { Header } from '../input/header';
import type { Env } from '../input/transition';

function refuse(problem: string): never {
  throw new HongbaoError('invalid-input', `The env ${problem}.`);
}

/** The block that an env describes. What it leaves out is worked out from the parent, as in geth. */
export function headerOf(common: Common, env: Env): Header {
  const { currentNumber: number, currentTimestamp: timestamp, currentGasLimit: gasLimit } = env;
  const isMerged = common.isActivatedEIP(4399);
  if (isMerged && env.currentRandom === undefined) refuse('needs currentRandom from Paris on');
  if (isMerged && env.currentDifficulty) refuse('must have no currentDifficulty from Paris on');
  if (common.isActivatedEIP(4895) && !env.withdrawals) {
    refuse('needs withdrawals from Shanghai on, even if it is []');
  }
  if (common.isActivatedEIP(4788) && !env.parentBeaconBlockRoot) {
    refuse('needs parentBeaconBlockRoot from Cancun on');
  }
  if ((env.parentGasUsed ?? 0n) > (env.parentGasLimit ?? gasLimit)) {
    refuse('has a parentGasUsed above its parentGasLimit');
  }

  const parent = blockOf(common, {
    number: number > 0n ? number - 1n : 0n,
    timestamp: env.parentTimestamp ?? 0n,
    gasLimit: env.parentGasLimit ?? gasLimit,
    gasUsed: env.parentGasUsed,
    difficulty: env.parentDifficulty,
    // geth reads a hash of zero as "no uncles".
    sha3Uncles: BigInt(env.parentUncleHash ?? 0) === 0n ? undefined : env.parentUncleHash,
    baseFeePerGas: env.parentBaseFee,
    excessBlobGas: env.parentExcessBlobGas,
    blobGasUsed: env.parentBlobGasUsed,
  }).header;

  const nextDifficulty = () => {
    if (env.parentDifficulty === undefined || number === 0n) {
      refuse('needs currentDifficulty, or parentDifficulty and a block after the first');
    }
    if (timestamp <= parent.timestamp) refuse('needs a currentTimestamp after parentTimestamp');
    return blockOf(common, { number, timestamp, gasLimit }).header.ethashCanonicalDifficulty(
      parent,
    );
  };
  const nextBaseFee = () => {
    if (env.parentBaseFee === undefined || !env.parentGasLimit || number === 0n) {
      refuse('needs currentBaseFee from London on, or parentBaseFee and parentGasLimit');
    }
    return parent.calcNextBaseFee();
  };
  const nextExcessBlobGas = () =>
    env.parentExcessBlobGas === undefined || env.parentBlobGasUsed === undefined
      ? undefined
      : parent.calcNextExcessBlobGas(parent.common);

  return {
    number,
    timestamp,
    gasLimit,
    miner: env.currentCoinbase,
    slotNumber: env.slotNumber,
    parentHash: env.blockHashes?.get(number - 1n),
    parentBeaconBlockRoot: env.parentBeaconBlockRoot,
    mixHash: wordOf(env.currentRandom ?? 0n),
    difficulty: isMerged ? undefined : (env.currentDifficulty ?? nextDifficulty()),
    baseFeePerGas: common.isActivatedEIP(1559) ? (env.currentBaseFee ?? nextBaseFee()) : undefined,
    excessBlobGas: common.isActivatedEIP(4844)
      ? (env.currentExcessBlobGas ?? nextExcessBlobGas())
      : undefined,
  };
}
