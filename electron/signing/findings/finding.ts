/** Something noticed about a request, in the form and, where it has one, the wording of Clef's. */
export interface Finding {
  type: 'Info' | 'WARNING' | 'CRITICAL';
  message: string;
}

export const info = (message: string): Finding => ({ type: 'Info', message });
export const warning = (message: string): Finding => ({ type: 'WARNING', message });
export const critical = (message: string): Finding => ({ type: 'CRITICAL', message });

/** Each message of those types, once. */
export function messagesOf(findings: Finding[], ...types: Finding['type'][]): string[] {
  const chosen = findings.filter(({ type }) => types.includes(type));
  return [...new Set(chosen.map(({ message }) => message))];
}

/** "No limit" is written as the largest number of some width; 96 bits is the least in use. */
export function isUnlimited(amount: unknown): boolean {
  return typeof amount === 'bigint' && (amount === 2n ** 96n - 1n || amount >= 2n ** 128n - 1n);
}
