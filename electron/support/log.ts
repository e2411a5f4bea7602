/** Records one event. Fields are plain values picked by the caller, never whole objects. */
export type Log = (
  level: 'info' | 'warn',
  event: string,
  fields?: Record<string, string | number | undefined>,
) => void;

export const silentLog: Log = () => undefined;

/** One JSON object a line. */
export function jsonLog(write: (line: string) => void): Log {
  return (level, event, fields) => {
    write(`${JSON.stringify({ time: new Date().toISOString(), level, event, ...fields })}\n`);
  };
}
