import type * as z from 'zod';
import type { callerSchema } from './audit-schema';

export type Caller = z.output<typeof callerSchema>;

const CHANNELS = { ipc: 'The private socket', stdio: 'The external UI' };

/** Label and value, for whatever the caller has given. */
export function callerRows({ transport, remote, origin, userAgent }: Caller): [string, string][] {
  const rows: [string, string | undefined][] = [
    ['Site', origin],
    ['Program', userAgent],
    ['Through', transport === 'http' ? `HTTP, from ${remote ?? 'somewhere'}` : CHANNELS[transport]],
  ];
  return rows.filter((row): row is [string, string] => Boolean(row[1]));
}
