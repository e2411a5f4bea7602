import { Option, type Command } from '@commander-js/extra-typings';

/** The two ways to tell a command which chain to use. */
export interface NodeFlags {
  rpc?: string | undefined;
  network?: string | undefined;
}

export const networkOption = () =>
  new Option(
    '--network <name>',
    'instead of --rpc: a saved network, or a known one such as base',
  ).conflicts('rpc');

export const namesNode = ({ rpc, network }: NodeFlags) => (rpc ?? network) !== undefined;

export function requireNode(flags: NodeFlags, command: Pick<Command, 'error'>): void {
  if (!namesNode(flags)) command.error('error: give --rpc <url> or --network <name>');
}
