/** Compares versions such as `[1, 10, 5]`. */
export function isOlder(version: number[], minimum: number[]): boolean {
  const difference = minimum.map((part, index) => (version[index] ?? 0) - part).find(Boolean);
  return difference !== undefined && difference < 0;
}
