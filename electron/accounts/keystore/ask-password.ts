import { hasCode } from '#shared/errors';
import type { Dialogue } from '../wallet';

/** Asks until `attempt` takes the password, or the user gives up. */
export async function askUntilRight<T>(
  dialogue: Dialogue,
  attempt: (password: string, keepUnlocked: boolean) => Promise<T>,
): Promise<T> {
  let problem: string | undefined;
  for (;;) {
    dialogue.signal.throwIfAborted();
    const { password, keepUnlocked } = await dialogue.askPassword(problem);
    try {
      return await attempt(password, keepUnlocked);
    } catch (error) {
      if (!hasCode(error, 'wrong-password')) throw error;
      problem = error.message;
    }
  }
}
