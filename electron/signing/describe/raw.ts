import { hexlify, keccak256 } from 'ethers';
import { preimageOf, readCliqueHeader, type RawPayload } from '../raw-payload';
import { code, party, prominent, text, type Description } from './facts';

export function describeRaw(payload: RawPayload): Description {
  const common = { warnings: [], signedFields: [code('Hash', keccak256(preimageOf(payload)))] };
  if (payload.kind === 'validator') {
    return {
      ...common,
      title: 'Sign data for a contract',
      summary: 'That contract can act on this signature, and that can include moving your funds.',
      facts: [party('Validator', payload.validator), code('Data', hexlify(payload.message))],
      approveLabel: 'Sign',
    };
  }
  const { number, parent } = readCliqueHeader(payload.header);
  return {
    ...common,
    title: 'Seal a block',
    summary: 'This signs a block as an authority of a Clique network.',
    facts: [prominent(text('Block', number.toString())), code('Parent', parent)],
    approveLabel: 'Seal',
  };
}
