import type { TypedTransaction } from '@ethereumjs/tx';
import { bigIntMin, equalsBytes } from '@ethereumjs/util';
import { getAddress } from 'ethers';
import { formatAmount, type Currency } from '#shared/amount';
import { coinOf } from '#shared/known-networks';
import type { Preview, Rehearsal } from '#shared/preview';
import type { Address } from '#shared/primitives';
import { FrameDecoder } from '../decode/call-rows';
import { addressIn } from '../engine/bytes';
import { ForkedChain, type ForkMachine } from '../engine/forked-chain';
import { REVERTED, isCreation, type Frame } from '../engine/frames';
import type { RemoteState } from '../engine/remote-state';
import { blockOf } from '../engine/rules';
import { InvalidTransaction, feeCapOf, maxCostOf } from '../engine/transactions';
import type { PreviewJob } from '../jobs';
import type { Limits } from '../limits';
import { allowancesSet } from './allowances';
import { balanceChanges } from './balance-changes';
import type { Run } from './run';
import { TokenReader } from './token-reader';

const MAX_CALLS_SHOWN = 300;
const MAX_CONTRACTS_SHOWN = 20;
/** Chains keep the lowest addresses for precompiles of their own. */
const LAST_RESERVED_ADDRESS = 0x1fffn;

export async function simulate(
  job: PreviewJob,
  limits: Limits,
  remote: RemoteState,
): Promise<Preview> {
  const chain = new ForkedChain({ chainId: job.chainId, header: job.head }, limits, remote);
  const coin = coinOf(job);
  chain.load([job.transaction]);
  try {
    const tx = chain.transaction(job.transaction);
    const cautions = [...openNextBlock(chain, job, tx), ...prepareSender(chain, tx, coin)];
    const { frames, ...effects } = await remote.explore(() =>
      rehearse(chain, tx, coin, [...cautions]),
    );

    const decoder = new FrameDecoder(true);
    const [root] = frames;
    return {
      ...effects,
      kind: 'ran',
      account: getAddress(job.transaction.from),
      coin,
      block: job.head.number,
      failure: root.error === undefined ? undefined : failureOf(root, decoder),
      created: frames
        .filter((frame) => isCreation(frame) && !frame.undone)
        .slice(0, MAX_CONTRACTS_SHOWN)
        .map(({ to }) => getAddress(to)),
      calls: decoder.rows(frames.slice(0, MAX_CALLS_SHOWN), tx.gasLimit),
      callsLeftOut: Math.max(0, frames.length - MAX_CALLS_SHOWN),
    };
  } catch (error) {
    if (!(error instanceof InvalidTransaction)) throw error;
    return { kind: 'invalid', reason: `${error.reason.replace(/^./, (c) => c.toUpperCase())}.` };
  }
}

/** A fee too low for now only delays a transaction, so it is run at the fee that it waits for. */
function openNextBlock(chain: ForkedChain, { head, timestamp }: PreviewJob, tx: TypedTransaction) {
  const parent = chain.block.header;
  const baseFee = parent.baseFeePerGas ? parent.calcNextBaseFee() : 0n;
  chain.block = blockOf(chain.common, {
    ...head,
    number: head.number + 1n,
    timestamp,
    gasUsed: 0n,
    baseFeePerGas: bigIntMin(baseFee, feeCapOf(tx)),
  });
  if (feeCapOf(tx) >= baseFee) return [];
  return ['Its fee is below what the network asks now, so it would wait until fees fall.'];
}

function prepareSender({ state }: ForkedChain, tx: TypedTransaction, coin: Currency): string[] {
  const sender = tx.getSenderAddress().toString();
  const { nonce, balance } = state.account(sender);
  if (tx.nonce < nonce) throw new InvalidTransaction(`its nonce, ${tx.nonce}, is already used`);
  if (balance < maxCostOf(tx)) {
    const [needed, held] = [formatAmount(maxCostOf(tx), coin), formatAmount(balance, coin)];
    throw new InvalidTransaction(`with its fee it needs ${needed}, and the account has ${held}`);
  }
  if (tx.nonce === nonce) return [];
  state.update(sender, { nonce: tx.nonce });
  return ['Earlier transactions from this account must be mined first. They are not counted here.'];
}

async function rehearse(
  chain: ForkedChain,
  tx: TypedTransaction,
  coin: Currency,
  cautions: string[],
) {
  const { machine, result, frames } = await chain.record(tx);
  const { header } = chain.block;
  const account = tx.getSenderAddress().toString();
  const blobFee = result.blobGasUsed ? result.blobGasUsed * header.getBlobGasPrice() : 0n;
  const moment = (at: ForkMachine) => ({
    state: at.state,
    tokens: new TokenReader(at, account, coin),
  });
  const run: Run = {
    account,
    result,
    frames,
    cautions,
    coinbase: header.coinbase.toString(),
    before: moment(await chain.open()),
    after: moment(machine),
    writtenContracts: machine.state.writtenContracts(),
    fee: result.amountSpent + blobFee,
  };
  cautions.push(...surprisesIn(run, machine));
  const changes = await balanceChanges(run);
  const allowances = await allowancesSet(run);
  const unexplained = unexplainedIn(run, { changes, allowances });
  const gasUsed = result.totalGasSpent;
  return { changes, allowances, unexplained, gasUsed, fee: run.fee, cautions, frames };
}

function unexplainedIn(
  { writtenContracts, before }: Run,
  { changes, allowances }: Pick<Rehearsal, 'changes' | 'allowances'>,
): Address[] {
  const tokens = [...changes.map(({ asset }) => asset), ...allowances].map(
    (each) => 'token' in each && each.token.address,
  );
  return writtenContracts
    .filter((contract) => before.state.account(contract).code.length > 0)
    .map((contract) => getAddress(contract))
    .filter((contract) => !tokens.includes(contract))
    .slice(0, MAX_CONTRACTS_SHOWN);
}

/** What no list of balances would show. */
function* surprisesIn({ account, frames, before, after }: Run, { evm }: ForkMachine) {
  const { code } = after.state.account(account);
  if (!equalsBytes(code, before.state.account(account).code)) {
    yield code.length > 0
      ? `It gives full control of this account to the code at ${getAddress(addressIn(code.subarray(3)))}.`
      : 'It takes back control of this account from the code that had it.';
  }

  const withData = frames.filter((frame) => !isCreation(frame) && frame.input.length > 0);
  const unknown = withData.filter(({ to }) => !evm.precompiles.has(to.slice(2)));
  const reserved = unknown.find(({ to }) => BigInt(to) > 0n && BigInt(to) <= LAST_RESERVED_ADDRESS);
  if (reserved) {
    yield `It calls ${getAddress(reserved.to)}, which may be built into this chain. Hongbao cannot run such code, so this preview may be wrong.`;
  } else if (unknown[0]?.depth === 0 && after.state.account(unknown[0].to).code.length === 0) {
    yield 'It carries data, but there is no contract at its address to act on it.';
  }
}

function failureOf(root: Frame, decoder: FrameDecoder): string {
  const reason = decoder.reason(root);
  return root.error === REVERTED ? `The contract ${reason}.` : `It stopped with “${reason}”.`;
}
