import { hkdfSync } from 'node:crypto';
import HyperDHT, { type KeyPair } from 'hyperdht';
import { isLoopback } from '#shared/url';

export const KEEP_ALIVE_MS = 4000;
/** The library's 20 s would keep the fourth guest of a host on mobile data waiting for minutes. */
const PAUSE_BETWEEN_HARD_PUNCHES_MS = 3000;

export const bytesOf = (hex: string) => Buffer.from(hex.slice(2), 'hex');

export function joinDht(bootstrap: string[]): HyperDHT {
  const isLocal = bootstrap.every((node) => isLoopback(node.replace(/:\d+$/, '')));
  return new HyperDHT({
    bootstrap,
    host: isLocal ? '127.0.0.1' : '0.0.0.0',
    // It never stores or routes for strangers.
    ephemeral: true,
    connectionKeepAlive: KEEP_ALIVE_MS,
    randomPunchInterval: PAUSE_BETWEEN_HARD_PUNCHES_MS,
  });
}

/** Every guest of a party has this one, so the handshake itself proves that they hold the link. */
export function guestKeyPair(hostKey: Buffer, secret: string): KeyPair {
  const seed = hkdfSync('sha256', bytesOf(secret), hostKey, 'hongbao party guest', 32);
  return HyperDHT.keyPair(Buffer.from(seed));
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
