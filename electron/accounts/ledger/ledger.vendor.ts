import Eth from '@ledgerhq/hw-app-eth';
import Transport from '@ledgerhq/hw-transport';

/** A key that is left out here would turn its service back on. */
const NO_SERVICES = {
  nftExplorerBaseURL: null,
  pluginBaseURL: null,
  cryptoassetsBaseURL: null,
  calServiceURL: null,
};

export type { Eth };

/** Ledger's client for the Ethereum app, over any way to exchange a command. */
export function createClient(exchange: (command: Buffer) => Promise<Buffer>): Eth {
  // Typed by its shape, because the client depends on a copy of this class of its own.
  const transport: Readonly<Transport> = Object.assign(new Transport(), { exchange });
  return new Eth(transport, undefined, NO_SERVICES);
}
