import { ZeroAddress, dataLength } from 'ethers';
import type { Address, Hex } from '#shared/primitives';
import { calldataFindings, type MethodHints } from './calldata';
import { critical, warning, type Finding } from './finding';

const SMALLEST_LIKELY_CONTRACT = 40;

export interface Destination {
  to: Address | null;
  data: Hex;
  /** EIP-7702's, if any. */
  authorizationList?: unknown[] | null | undefined;
}

function creationFindings(data: Hex, hints: MethodHints | undefined): Finding[] {
  const size = dataLength(data);
  const creates = 'Transaction will create a contract';
  const findings = [];
  if (size === 0) findings.push(critical(`${creates} with empty code`));
  else if (size < SMALLEST_LIKELY_CONTRACT) {
    findings.push(warning(`${creates}, but the payload is suspiciously small (${size} bytes)`));
  }
  if (hints?.claimed !== undefined) {
    const intent = 'indicating an intent to call a method';
    findings.push(warning(`${creates}, but method selector supplied, ${intent}`));
  }
  return findings;
}

/** `feeFindings` take the place that they have in Clef's order. */
export function transactionFindings(
  { to, data, authorizationList }: Destination,
  hints?: MethodHints,
  feeFindings: Finding[] = [],
): Finding[] {
  if (to === null) return creationFindings(data, hints);
  return [
    ...(to === ZeroAddress ? [critical('Transaction recipient is the zero address')] : []),
    ...feeFindings,
    ...calldataFindings(data, hints),
    ...(authorizationList?.length
      ? [warning('Transaction hands control of accounts to contract code (EIP-7702)')]
      : []),
  ];
}
