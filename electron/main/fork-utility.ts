import { utilityProcess } from 'electron';
import type { Fork } from '../link/fork';

/** The app's program cannot stand in for Node, because the `runAsNode` fuse is off. */
export const forkUtility: Fork = (script, { env, onMessage, onExit }) => {
  const child = utilityProcess.fork(script, [], {
    env,
    stdio: 'ignore',
    serviceName: 'Hongbao link',
  });
  child.on('message', onMessage).on('exit', onExit);
  return { send: (message) => child.postMessage(message), kill: () => child.kill() };
};
