import * as z from 'zod';

/** Another program, as far as it can be known. The headers are whatever it chose to send. */
export const callerSchema = z.object({
  transport: z.enum(['ipc', 'http', 'stdio']),
  remote: z.string().optional(),
  local: z.string().optional(),
  origin: z.string().optional(),
  userAgent: z.string().optional(),
});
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
