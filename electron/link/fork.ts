import { fork } from 'node:child_process';

export interface Child {
  send(message: object): void;
  kill(): void;
}

/** Runs a script in a process of its own, which must end when this one does. */
export type Fork = (
  script: string,
  options: {
    env: Record<string, string>;
    onMessage: (message: unknown) => void;
    onExit: () => void;
  },
) => Child;

export const forkNode: Fork = (script, { env, onMessage, onExit }) => {
  const child = fork(script, { env, execArgv: [], stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  child.on('message', onMessage).on('exit', onExit).on('error', onExit);
  return {
    // A message that cannot be sent is followed by `exit`.
    send: (message) => child.send(message, () => undefined),
    kill: () => child.kill('SIGKILL'),
  };
};
