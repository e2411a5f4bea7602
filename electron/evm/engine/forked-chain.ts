import type { Block } from '@ethereumjs/block';
import type { Common } from '@ethereumjs/common';
import { paramsTx, type TypedTransaction } from '@ethereumjs/tx';
import { KECCAK256_NULL } from '@ethereumjs/util';
import type { RunTxResult } from '@ethereumjs/vm';
import { ZeroHash } from 'ethers';
import type { Header } from '../input/header';
import type { SentTransaction } from '../input/transaction';
import { accountReads } from '../jobs';
import type { Limits } from '../limits';
import { addressOf } from './bytes';
import { ForkState } from './fork-state';
import { CallTree } from './frames';
import { Machine } from './machine';
import type { RemoteState } from './remote-state';
import { blockOf, likelyFork, rulesOf, scheduledFork } from './rules';
import { buildTransaction } from './transactions';

const UNCAPPED_GAS = { ...paramsTx, 7825: { maxTransactionGasLimit: Number.MAX_SAFE_INTEGER } };

export type ForkMachine = Machine<ForkState>;

/** A node's chain, carried on in memory. */
export class ForkedChain {
  readonly common: Common;
  /** Its fork was judged from a header, not known. */
  readonly isGuessed: boolean;
  block: Block;
  state: ForkState;

  constructor(
    { chainId, header, fork }: { chainId: bigint; header: Header; fork?: string },
    private readonly limits: Limits,
    private readonly remote: RemoteState,
  ) {
    const known = fork ?? scheduledFork(chainId, header);
    this.isGuessed = known === undefined;
    // Some rollups have delegated accounts under an older header. Where there are none, it is idle.
    this.common = known ? rulesOf(chainId, known) : rulesOf(chainId, likelyFork(header), [7702]);
    this.block = blockOf(this.common, header);
    this.state = new ForkState(remote);
  }

  /** Fetches, all at once, the accounts that these transactions are sure to need. */
  load(transactions: SentTransaction[]): void {
    const parties = transactions.flatMap(({ from, to }) => (to ? [from, to] : [from]));
    this.remote.get([this.block.header.coinbase.toString(), ...parties].flatMap(accountReads));
  }

  /** It runs as its `from`, with no signature. */
  transaction({ from, ...fields }: SentTransaction): TypedTransaction {
    // Osaka caps a transaction's gas, but its header is Prague's, and Prague does not.
    const params = this.isGuessed && !this.common.isActivatedEIP(8037) ? UNCAPPED_GAS : paramsTx;
    const tx = buildTransaction(fields, { common: this.common, params, freeze: false });
    return Object.assign(tx, { getSenderAddress: () => addressOf(from) });
  }

  /** A machine on a copy of the state. */
  open(): Promise<ForkMachine> {
    const { common, block, remote } = this;
    return Machine.open({
      common,
      block,
      state: this.state.shallowCopy(),
      maxGas: this.limits.gas,
      blockHash: (number) => remote.get([{ kind: 'block-hash', number }])?.[0] ?? ZeroHash,
      onLoop: () => remote.abandonIfAstray(),
    });
  }

  /** Runs something whose changes are to stay. */
  async advance(change: (machine: ForkMachine) => Promise<unknown>): Promise<void> {
    this.state = await this.remote.explore(async () => {
      const machine = await this.open();
      await change(machine);
      return machine.state;
    });
  }

  /** Runs a transaction on a copy of the state, and records its frames. */
  async record(tx: TypedTransaction) {
    const machine = await this.open();
    const tree = new CallTree(this.limits);
    machine.watch.observer = tree;
    const result = await runAsSender(machine, tx);
    machine.watch.observer = undefined;
    return { machine, result, frames: tree.finish(result.totalGasSpent) };
  }
}

/** As `eth_call` does, this lets a contract be the sender: its code is hidden from that one check. */
export function runAsSender(machine: ForkMachine, tx: TypedTransaction): Promise<RunTxResult> {
  const { state, evm } = machine;
  const sender = tx.getSenderAddress().toString();
  const { code, codeHash } = state.account(sender);
  const isDelegated = code[0] === 0xef && machine.common.isActivatedEIP(7702);
  if (code.length > 0 && !isDelegated) {
    state.update(sender, { codeHash: KECCAK256_NULL });
    const restore = () => {
      evm.events.off('beforeMessage', restore);
      state.update(sender, { codeHash });
    };
    evm.events.on('beforeMessage', restore);
  }
  return machine.run(tx);
}
