import { bytesToHex } from '@ethereumjs/util';
import { toQuantity } from 'ethers';
import { formatAmount, type Currency } from '#shared/amount';
import type { CallRow } from '#shared/preview';
import { gasText } from '#shared/preview-words';
import { standardRevert } from '../decode/revert';
import { isCreation, type Frame } from '../engine/frames';

/** Deeper frames are drawn at this depth, with their own in front. */
const MAX_INDENT = 32;

/** What geth's `callTracer` gives. */
export function callTracerJson(frame: Frame): object {
  const { from, to, input, output, error, value, type, calls } = frame;
  return {
    from,
    gas: toQuantity(frame.gas),
    gasUsed: toQuantity(frame.gasUsed),
    to: error !== undefined && isCreation(frame) ? undefined : to,
    input: bytesToHex(input),
    output: output.length > 0 ? bytesToHex(output) : undefined,
    error,
    revertReason: error === undefined ? undefined : standardRevert(output)?.text,
    calls: calls.length > 0 ? calls.map(callTracerJson) : undefined,
    value: value === undefined ? undefined : toQuantity(value),
    type,
  };
}

/** Each frame as it is entered, then the frames inside it, then how it was left. */
export function treeLines(rows: CallRow[], coin: Currency): string[] {
  const lines: string[] = [];
  const open: CallRow[] = [];
  const say = ({ depth }: CallRow, text: string) =>
    lines.push('│ '.repeat(Math.min(depth, MAX_INDENT)) + text);
  const leaveUntil = (depth: number) => {
    for (const row of open.splice(depth).reverse()) {
      const outcome = row.error ? `✗ ${row.error}` : `← ${row.output ?? 'done'}`;
      say(row, `└ ${outcome}  (used ${gasText(row.gasUsed)})`);
    }
  };
  for (const row of rows) {
    leaveUntil(row.depth);
    const depth = row.depth > MAX_INDENT ? `[${row.depth}] ` : '';
    const value = row.value > 0n ? `  ${formatAmount(row.value, coin)}` : '';
    say(row, `${depth}${row.type} ${row.from} → ${row.to}${value}  (${gasText(row.gas)})`);
    if (row.input) say(row, `│ ${row.input}`);
    open.push(row);
  }
  leaveUntil(0);
  return lines;
}
