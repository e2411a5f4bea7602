import type { Address } from '#shared/primitives';
import type { Dialogue } from '../accounts/wallet';
import type { Trail } from '../audit/trail';
import { untilAborted } from '../support/abort';

export interface PasswordStore {
  readonly source: 'vault' | 'keychain';
  find(address: Address): Promise<string | undefined>;
}

/** Tries each store's password once, and then asks the user. */
export function withStoredPasswords(
  dialogue: Dialogue,
  stores: PasswordStore[],
  address: Address,
  trail: Trail,
): Dialogue {
  const { signal } = dialogue;
  const untried = [...stores];
  let lastTried: PasswordStore | undefined;
  return {
    signal,
    instruct: (instruction) => dialogue.instruct(instruction),
    askPin: (problem) => dialogue.askPin(problem),
    askPassphrase: (...question) => dialogue.askPassphrase(...question),
    async askPassword(problem) {
      for (let store = untried.shift(); store; store = untried.shift()) {
        // A store that is out of reach only means that the password must be typed.
        const found = store.find(address).catch(() => undefined);
        const password = await untilAborted(found, signal);
        if (password === undefined) continue;
        lastTried = store;
        trail.note({ unlockedBy: store.source });
        return { password, keepUnlocked: true };
      }
      const stale = lastTried && `The password in the ${lastTried.source} does not open this key.`;
      lastTried = undefined;
      trail.note({ unlockedBy: undefined });
      return dialogue.askPassword(stale ?? problem);
    },
  };
}
