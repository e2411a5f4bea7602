import { MaxUint256, getAddress, id } from 'ethers';
import type { Allowance } from '#shared/preview';
import { selectorIn } from '../decode/revert';
import { addressIn } from '../engine/bytes';
import type { Run } from './run';
import { grantsIn, type Grant } from './token-events';

const MAX_LISTED = 50;
const APPROVING = ['approve(address,uint256)', 'increaseAllowance(address,uint256)'].map(
  (signature) => id(signature).slice(0, 10),
);

function reachOf({ scope }: Grant): bigint {
  if (scope.kind === 'amount') return scope.amount;
  return scope.kind === 'item' || scope.granted ? MaxUint256 : 0n;
}

/** The account's allowances that the transaction sets, as they would stand at its end. */
export async function allowancesSet(run: Run): Promise<Allowance[]> {
  const { account, after, cautions } = run;
  const grants = new Map<string, Grant>();
  const logged = run.result.receipt.logs.flatMap(grantsIn).filter(({ owner }) => owner === account);
  for (const grant of [...(await unloggedGrants(run)), ...logged]) {
    const { token, spender, scope, through } = grant;
    grants.set(
      [token, through, scope.kind, scope.kind === 'item' ? scope.id : spender].join(),
      grant,
    );
  }
  if (grants.size > MAX_LISTED) {
    cautions.push(`Only ${MAX_LISTED} of the ${grants.size} allowances that it sets are listed.`);
  }

  // So that a flood of revocations cannot push a real grant off the list.
  const byReach = [...grants.values()].sort((a, b) => Number(reachOf(b) - reachOf(a)));
  const allowances: Allowance[] = [];
  for (const { token, spender, scope, through } of byReach.slice(0, MAX_LISTED)) {
    // Part of what an event announced may have been spent since.
    const canMeasure = scope.kind === 'amount' && !through;
    const amount = canMeasure ? await after.tokens.allowance(token, spender) : undefined;
    allowances.push({
      token: await after.tokens.info(token),
      spender: getAddress(spender),
      through,
      scope: amount === undefined ? scope : { kind: 'amount', amount },
    });
  }
  return allowances;
}

/** A token need not log an approval, so the account's own calls are followed up too. */
async function unloggedGrants({ account: owner, frames, after }: Run): Promise<Grant[]> {
  const approvals = frames.filter(
    ({ type, from, input, undone }) =>
      type === 'CALL' && from === owner && !undone && APPROVING.includes(selectorIn(input)),
  );
  const grants: Grant[] = [];
  for (const { to: token, input } of approvals.slice(0, MAX_LISTED + 1)) {
    const spender = addressIn(input.subarray(4, 36));
    const amount = await after.tokens.allowance(token, spender);
    if (amount === undefined) continue;
    grants.push({ token, owner, spender, scope: { kind: 'amount', amount } });
  }
  return grants;
}
