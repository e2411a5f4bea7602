import { HongbaoError } from '#shared/errors';

/** Where an emulator listens. */
export interface Endpoint {
  host: string;
  port: number;
}

/** How often an emulator's port is tried. */
export const EMULATOR_POLL_MS = 250;

export function parseEndpoint(text: string, flag: string): Endpoint {
  const [, name, ipv6, digits] = /^(?:([\w.-]+)|\[([\da-f:]+)\]):(\d+)$/i.exec(text.trim()) ?? [];
  const host = name ?? ipv6;
  const port = Number(digits);
  if (host !== undefined && port >= 1 && port <= 65_535) return { host, port };
  throw new HongbaoError('invalid-input', `${flag} takes HOST:PORT, such as 127.0.0.1:9999.`);
}
