import { formatAmount } from '#shared/amount';
import type { Allowance, BalanceChange, Preview, Rehearsal } from '#shared/preview';
import * as words from '#shared/preview-words';

function changeLine(
  { holder, asset, amount }: BalanceChange,
  { account, coin }: Rehearsal,
): string {
  const [own, others] = amount < 0n ? ['You send', 'sends'] : ['You receive', 'receives'];
  const who = holder === account ? own : `${holder} ${others}`;
  const token = asset.kind === 'eth' ? '' : ` (token ${asset.token.address})`;
  return `${who} ${words.assetAmount(asset, amount, coin)}${token}`;
}

function allowanceLine(allowance: Allowance): string {
  const { text, sweeping } = words.allowanceReach(allowance);
  const { spender, token } = allowance;
  return `${sweeping ? '! ' : ''}${spender} can then take ${text} (token ${token.address})`;
}

function effectLines(preview: Rehearsal): string[] {
  const { account, failure, changes, allowances, created, cautions, gasUsed, fee } = preview;
  const isStill = failure === undefined && !changes.some(({ holder }) => holder === account);
  return [
    ...cautions.map((caution) => `! ${caution}`),
    ...(isStill ? [words.NO_CHANGES] : []),
    ...changes.map((change) => changeLine(change, preview)),
    ...allowances.map(allowanceLine),
    ...created.map((address) => `Creates the contract ${address}`),
    ...preview.unexplained.map((address) => `Changes data in ${address}`),
    ...(preview.unexplained.length > 0 ? [words.UNEXPLAINED] : []),
    `Likely fee: ${formatAmount(fee, preview.coin)} (${words.gasText(gasUsed)})`,
    words.caveatOf(preview),
  ];
}

/** Never the call tree: terminals keep what they print, and a call's data can hold a secret. */
export function previewLines(preview: Preview): string[] {
  const problem = words.problemOf(preview);
  const lines = [
    ...(problem ? [`! ${problem.headline} ${problem.detail}`] : []),
    ...(preview.kind === 'ran' ? effectLines(preview) : []),
  ];
  return ['Preview', ...lines.map((line) => `  ${line}`)];
}
