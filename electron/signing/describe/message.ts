import { hashMessage, hexlify } from 'ethers';
import { visible } from '#shared/text';
import { code, type Description } from './facts';

function readable(message: Uint8Array): string | undefined {
  try {
    const decoded = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(message);
    return decoded.split('\n').map(visible).join('\n');
  } catch {
    return undefined;
  }
}

export function describeMessage(message: Uint8Array): Description {
  const words = readable(message);
  return {
    title: 'Sign a message',
    summary: 'Your signature proves to anyone that this account agreed to the message.',
    facts: [code('Message', words ?? hexlify(message))],
    warnings: words === undefined ? ['This message is not text, so its meaning is hidden.'] : [],
    signedFields: [code('Message hash', hashMessage(message))],
    approveLabel: 'Sign message',
  };
}
