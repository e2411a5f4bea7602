const ADVISED_LENGTH = 12;

/** For a new password only. It is advice, never a rule. */
export function passwordAdvice(password: string): string | undefined {
  if (password === '') return 'With an empty password, anyone who gets the file has the key.';
  if (password.length >= ADVISED_LENGTH && new Set(password).size > 4) return undefined;
  return `That password is easy to guess. Several unrelated words, or ${ADVISED_LENGTH} varied characters, are safer.`;
}
