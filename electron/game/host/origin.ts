import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import { isLoopback } from '#shared/url';

/** An IPv4 address, or the first half of an IPv6 one: a single line gets all of the second. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.slice(0, 4).join(':');
}

/** A reverse proxy on this computer is believed, and it names its own client last. */
export function originOf({ socket, headersDistinct }: IncomingMessage): string {
  const peer = socket.remoteAddress ?? '';
  const forwarded = headersDistinct['x-forwarded-for']?.join().split(',').at(-1)?.trim();
  return networkOf(isLoopback(peer) && forwarded ? forwarded : peer);
}

/** This computer is not counted, since behind a reverse proxy everyone comes from there. */
export class ConnectionsByNetwork {
  readonly #counts = new Map<string, number>();

  constructor(private readonly limit: number) {}

  /** Whether it is within the limit. Either way it counts until it is closed. */
  open(address: string): boolean {
    return this.#change(address, 1) <= this.limit;
  }

  close(address: string): void {
    this.#change(address, -1);
  }

  #change(address: string, by: number): number {
    if (isLoopback(address)) return 0;
    const network = networkOf(address);
    const count = (this.#counts.get(network) ?? 0) + by;
    if (count === 0) this.#counts.delete(network);
    else this.#counts.set(network, count);
    return count;
  }
}
