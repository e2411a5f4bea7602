import { createBlock, type Block } from '@ethereumjs/block';
import { Common, Hardfork, Holesky, Hoodi, Mainnet, Sepolia } from '@ethereumjs/common';
import type { Header } from '../input/header';
import { bytesOf, wordOf } from './bytes';
import { UNLOADED_KZG } from './kzg';

/** A chain that has been on one fork from its first block. */
export function rulesOf(chainId: bigint, hardfork: string, eips: number[] = []): Common {
  const hardforks = Object.values(Hardfork)
    .filter((name) => name !== Hardfork.Dao && !/^bpo[3-5]$/.test(name))
    .map((name) => ({ name, block: 0 }));
  const chain = { ...Mainnet, chainId: chainId.toString(), hardforks };
  return new Common({ chain, hardfork, eips, customCrypto: { kzg: UNLOADED_KZG } });
}

/** The fork that Ethereum or one of its test networks was on, if this is a block of theirs. */
export function scheduledFork(chainId: bigint, header: Header): string | undefined {
  const chain = [Mainnet, Sepolia, Holesky, Hoodi].find((one) => BigInt(one.chainId) === chainId);
  if (!chain) return undefined;
  if (header.slotNumber !== undefined) return Hardfork.Amsterdam;
  try {
    const common = new Common({ chain });
    common.setHardforkBy({ blockNumber: header.number, timestamp: header.timestamp });
    const fits = common.isActivatedEIP(1559) === (header.baseFeePerGas !== undefined);
    return fits ? common.hardfork() : undefined;
  } catch {
    // A development chain that borrows the id has a height and a time that fit no fork.
    return undefined;
  }
}

/**
 * For any other chain, the newest fork that its header allows. Never older than Cancun: many
 * rollups run its opcodes under an older header, and would seem to fail where they do not.
 */
export function likelyFork({ slotNumber, requestsHash }: Header): string {
  if (slotNumber !== undefined) return Hardfork.Amsterdam;
  return requestsHash ? Hardfork.Osaka : Hardfork.Cancun;
}

/** The library's block for a header, with the fields that this fork has and no others. */
export function blockOf(common: Common, header: Header): Block {
  const since = (eip: number, value = 0n) => (common.isActivatedEIP(eip) ? value : undefined);
  const { number, timestamp, gasLimit, gasUsed, difficulty, miner, sha3Uncles } = header;
  // Where blocks still have a difficulty, that is what PREVRANDAO's opcode gives.
  const random = difficulty ? wordOf(difficulty) : header.mixHash;
  const fields = {
    number,
    timestamp,
    gasLimit,
    gasUsed,
    difficulty,
    coinbase: miner ? bytesOf(miner) : undefined,
    uncleHash: sha3Uncles ? bytesOf(sha3Uncles) : undefined,
    mixHash: random ? bytesOf(random) : undefined,
    baseFeePerGas: since(1559, header.baseFeePerGas),
    excessBlobGas: since(4844, header.excessBlobGas),
    blobGasUsed: since(4844, header.blobGasUsed),
    slotNumber: since(7843, header.slotNumber),
  };
  return createBlock({ header: fields }, { common, skipConsensusFormatValidation: true });
}
