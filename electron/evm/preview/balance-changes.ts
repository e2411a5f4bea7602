import { ZeroAddress, getAddress } from 'ethers';
import type { Asset, BalanceChange } from '#shared/preview';
import type { Hex } from '#shared/primitives';
import type { Run } from './run';
import { transfersIn } from './token-events';

const MAX_CONTRACTS_ASKED = 48;
const MAX_LISTED = 100;

interface Change {
  holder: Hex;
  amount: bigint;
  token?: Hex;
  id?: bigint;
}

/** Who gains and who loses what. The account's own losses come first, so none is cut for a gain. */
export async function balanceChanges(run: Run): Promise<BalanceChange[]> {
  const rank = ({ holder, amount }: Change) =>
    (holder === run.account ? 0 : 2) + (amount < 0n ? 0 : 1);
  const changes = [...etherChanges(run), ...(await tokenChanges(run))]
    .filter(({ amount }) => amount !== 0n)
    .sort((one, other) => rank(one) - rank(other));
  if (changes.length > MAX_LISTED) {
    run.cautions.push(`Only ${MAX_LISTED} of its ${changes.length} balance changes are listed.`);
  }

  const listed: BalanceChange[] = [];
  for (const change of changes.slice(0, MAX_LISTED)) {
    const asset = await assetOf(run, change);
    listed.push({ holder: getAddress(change.holder), asset, amount: change.amount });
  }
  return listed;
}

async function assetOf({ after }: Run, { token: address, id }: Change): Promise<Asset> {
  if (address === undefined) return { kind: 'eth' };
  const token = await after.tokens.info(address);
  return id === undefined ? { kind: 'token', token } : { kind: 'nft', token, id };
}

function etherChanges({ account, before, after, fee, coinbase, result }: Run): Change[] {
  return after.state.touchedAccounts().map((holder) => {
    const difference = after.state.account(holder).balance - before.state.account(holder).balance;
    const feeShare =
      (holder === coinbase ? result.minerValue : 0n) - (holder === account ? fee : 0n);
    return { holder, amount: difference - feeShare };
  });
}

const isTwin = (one: Change, other: Change) =>
  one !== other && one.holder === other.holder && one.amount === other.amount;

/**
 * Others' changes are taken from events. The account's own are measured, by asking every contract
 * that wrote anything for its balance before and after: an event can be missing or wrong.
 */
async function tokenChanges(run: Run): Promise<Change[]> {
  const { account, before, after, cautions } = run;
  const transfers = run.result.receipt.logs.flatMap(transfersIn);
  const net = new Map<string, Change>();
  const entry = (holder: Hex, token: Hex, id?: bigint) => {
    const key = [holder, token, id].join();
    const change = net.get(key) ?? { holder, token, id, amount: 0n };
    net.set(key, change);
    return change;
  };
  for (const { token, from, to, id, amount } of transfers) {
    if (from !== ZeroAddress) entry(from, token, id).amount -= amount;
    if (to !== ZeroAddress) entry(to, token, id).amount += amount;
  }

  const contracts = new Set([...transfers.map(({ token }) => token), ...run.writtenContracts]);
  if (contracts.size > MAX_CONTRACTS_ASKED) {
    cautions.push('It changes too many contracts for each to be checked for your tokens.');
  }
  for (const token of [...contracts].slice(0, MAX_CONTRACTS_ASKED)) {
    const now = await after.tokens.balance(token);
    const isNew = before.state.account(token).code.length === 0;
    const then = isNew ? 0n : await before.tokens.balance(token);

    const own = [...net.values()].filter((one) => one.holder === account && one.token === token);
    const items = own.filter(({ id }) => id !== undefined);
    if (now === undefined || then === undefined) {
      if (own.length > items.length) {
        cautions.push(
          `The token ${getAddress(token)} announces a transfer, but will not say what you hold. It may be fake.`,
        );
      }
      continue;
    }
    const logged = own.reduce((sum, { amount }) => sum + amount, 0n);
    if (logged === now - then) continue;
    // An NFT contract's balance counts items, and those that events name are listed already.
    entry(account, token).amount += now - then - logged;
    const twin =
      own.length === 0 && [...net.values()].find((one) => isTwin(one, entry(account, token)));
    if (twin) {
      cautions.push(
        `${getAddress(token)} may only keep another token's books. If so, one change is listed twice.`,
      );
    }
    if (logged !== 0n || items.length > 0) {
      cautions.push(
        `The token ${getAddress(token)} announces one amount and changes your balance by another. ` +
          'The change to your balance is what is shown.',
      );
    }
  }
  return [...net.values()];
}
