import type { BlockHeader } from '@ethereumjs/block';
import { txExceedsAvailableBlockGas8037 } from '@ethereumjs/evm';
import type { TypedTransaction } from '@ethereumjs/tx';
import { bigIntMax } from '@ethereumjs/util';
import type { RunTxResult } from '@ethereumjs/vm';
import { InvalidTransaction } from '../engine/transactions';

/** How much of a block's gas is taken. From Amsterdam on, state growth is metered apart. */
export class BlockSpace {
  /** What senders paid for, which is what receipts add up. */
  paidGas = 0n;
  blobGas = 0n;
  #regularGas = 0n;
  #stateGas = 0n;

  constructor(
    private readonly header: BlockHeader,
    private readonly hasBlobPrice: boolean,
  ) {}

  get gasUsed(): bigint {
    return bigIntMax(this.#regularGas, this.#stateGas);
  }

  assertRoom(tx: TypedTransaction): void {
    const { common, gasLimit } = this.header;
    const isFull = common.isActivatedEIP(8037)
      ? txExceedsAvailableBlockGas8037(
          tx.gasLimit,
          tx.common.param('maxTransactionGasLimit'),
          gasLimit,
          this.#regularGas,
          this.#stateGas,
        )
      : this.#regularGas + tx.gasLimit > gasLimit;
    if (isFull) throw new InvalidTransaction('gas limit reached');

    if (!('maxFeePerBlobGas' in tx)) return;
    if (!this.hasBlobPrice) throw new InvalidTransaction('the env has no currentExcessBlobGas');
    const needed = this.blobGas + BigInt(tx.numBlobs()) * common.param('blobGasPerBlob');
    const { maxBlobGasPerBlock: most } = common.getBlobGasSchedule();
    if (needed > most) {
      throw new InvalidTransaction(`blob gas (${needed}) would exceed maximum allowance ${most}`);
    }
  }

  take(result: RunTxResult): void {
    this.paidGas += result.totalGasSpent;
    this.blobGas += result.blobGasUsed ?? 0n;
    this.#regularGas += result.txRegularGas ?? result.blockGasSpent;
    this.#stateGas += result.txStateGas ?? 0n;
  }
}
