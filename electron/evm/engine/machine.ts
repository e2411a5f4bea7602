import type { Block } from '@ethereumjs/block';
import type { Common, StateManagerInterface } from '@ethereumjs/common';
import { EVMMockBlockchain, createEVM, type EVM, type ExecResult } from '@ethereumjs/evm';
import type { TypedTransaction } from '@ethereumjs/tx';
import { createVM, runTx, type RunTxResult, type VM } from '@ethereumjs/vm';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import type { Header } from '../input/header';
import { addressIn, addressOf, bytesOf } from './bytes';
import { FrameWatch } from './frame-watch';
import { lazyPointEvaluation } from './kzg';
import { InvalidTransaction, whyInvalid } from './transactions';

export const SYSTEM_ADDRESS = '0xfffffffffffffffffffffffffffffffffffffffe';
const BEACON_ROOTS = '0x000f3df6d732807ef1319fb7b8bb8522d0beac02';
const SYSTEM_CALL_GAS = 30_000_000n;

export interface MachineOptions<State> {
  common: Common;
  block: Block;
  state: State;
  maxGas: bigint;
  blockHash: (number: bigint) => Hex;
  onLoop?: () => void;
}

/** The EVM, at one block and on one state. */
export class Machine<State extends StateManagerInterface = StateManagerInterface> {
  readonly common: Common;
  readonly block: Block;
  readonly state: State;
  readonly watch: FrameWatch;
  readonly #maxGas: bigint;

  private constructor(
    private readonly vm: VM,
    readonly evm: EVM,
    options: MachineOptions<State>,
  ) {
    this.common = options.common;
    this.block = options.block;
    this.state = options.state;
    this.watch = new FrameWatch(evm, options.onLoop);
    this.#maxGas = options.maxGas;
  }

  static async open<State extends StateManagerInterface>(options: MachineOptions<State>) {
    const { common, state: stateManager, blockHash } = options;
    const blockchain = Object.assign(new EVMMockBlockchain(), {
      getBlock: (number: number) =>
        Promise.resolve({ hash: () => bytesOf(blockHash(BigInt(number))) }),
    });
    const customPrecompiles = lazyPointEvaluation(common);
    const evm = await createEVM({ common, stateManager, blockchain, customPrecompiles });
    return new Machine(await createVM({ common, stateManager, evm }), evm, options);
  }

  /** Throws `InvalidTransaction`, and changes nothing, if no block could hold it. */
  async run(tx: TypedTransaction, blockGasUsed = 0n): Promise<RunTxResult> {
    const { block } = this;
    const problem = await whyInvalid(tx, block, this.state);
    if (problem) throw new InvalidTransaction(problem);
    if (tx.gasLimit > this.#maxGas) {
      const message = `A gas limit of ${tx.gasLimit} is more than the ${this.#maxGas} that Hongbao will run.`;
      throw new HongbaoError('limit-exceeded', message);
    }
    try {
      return await runTx(this.vm, { tx, block, blockGasUsed, skipHardForkValidation: true });
    } catch (error) {
      throw InvalidTransaction.from(error);
    }
  }

  /** A call outside any transaction: it uses no nonce and pays no fee. */
  async call(from: Hex, to: Hex, data: Hex, gasLimit: bigint, isStatic: boolean) {
    const { execResult } = await this.evm.runCall({
      caller: addressOf(from),
      to: addressOf(to),
      data: bytesOf(data),
      block: this.block,
      gasLimit,
      isStatic,
      skipNonceIncrement: true,
    });
    await this.evm.journal.cleanup();
    this.state.originalStorageCache.clear();
    return execResult;
  }

  systemCall(to: Hex, data: Hex = '0x'): Promise<ExecResult> {
    return this.call(SYSTEM_ADDRESS, to, data, SYSTEM_CALL_GAS, false);
  }

  /** What the protocol writes before a block's first transaction. */
  async beginBlock({ parentBeaconBlockRoot, parentHash }: Header): Promise<void> {
    const { common } = this;
    if (parentBeaconBlockRoot && common.isActivatedEIP(4788)) {
      await this.systemCall(BEACON_ROOTS, parentBeaconBlockRoot);
    }
    if (parentHash && common.isActivatedEIP(2935)) {
      await this.systemCall(addressIn(common.param('historyStorageAddress')), parentHash);
    }
  }
}
