import { chainAt, probeNode } from '#electron/chain/connect';

/** The chain at a URL, as a command with `--rpc` gets it. */
export async function connectNode(url, confirmations = undefined, ...spareUrls) {
  const found = await probeNode(url);
  const network = { ...found, confirmations: confirmations ?? found.confirmations };
  return chainAt(network, async () => [url, ...spareUrls]);
}
