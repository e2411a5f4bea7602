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
