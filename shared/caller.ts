import * as z from 'zod';

/** Another program, as far as it can be known. The headers are whatever it chose to send. */
export const callerSchema = z.object({
  transport: z.enum(['ipc', 'http']),
  remote: z.string().optional(),
  local: z.string().optional(),
  origin: z.string().optional(),
  userAgent: z.string().optional(),
});
export type Caller = z.output<typeof callerSchema>;

/** Label and value, for whatever the caller has given. */
export function callerRows({ transport, remote, origin, userAgent }: Caller): [string, string][] {
  const rows: [string, string | undefined][] = [
    ['Site', origin],
    ['Program', userAgent],
    ['Through', transport === 'ipc' ? 'The private socket' : `HTTP, from ${remote ?? 'somewhere'}`],
  ];
  return rows.filter((row): row is [string, string] => Boolean(row[1]));
}
