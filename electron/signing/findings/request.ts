import { chainIdOf } from '../check';
import type { SignRequest } from '../request';
import { critical, warning, type Finding } from './finding';
import { signInFindings } from './sign-in';
import { transactionFindings } from './transaction';
import { gameMoveIn, typedDataFindings } from './typed-data';

/** Everything that the payload itself gives cause to mention. */
export function findingsOf({ payload, account, network, outside, hints }: SignRequest): Finding[] {
  if (payload.kind === 'transaction') return transactionFindings(payload.transaction, hints);
  if (payload.kind === 'message') {
    return signInFindings(payload.message, account.address, outside?.caller.origin);
  }
  if (payload.kind !== 'typed-data') return [];

  const findings = typedDataFindings(payload.data, hints);
  const chainId = chainIdOf(payload);
  if (network && chainId !== undefined && chainId !== network.chainId) {
    const message = `Typed data is for chain ${chainId}, but the signer is on chain ${network.chainId}`;
    findings.push(warning(message));
  }
  const move = outside && gameMoveIn(payload);
  if (move) {
    const risk = 'Hongbao would not be watching that game, and a missed reveal forfeits the stake';
    findings.push(critical(`Another program asks for a pkt.red ${move}. ${risk}`));
  }
  return findings;
}
