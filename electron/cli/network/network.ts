import { HongbaoError } from '#shared/errors';
import type { Network, NodeHealth } from '#shared/network';
import { maskNodeUrl } from '#shared/node-url';
import { counted, decodeText, visible } from '#shared/text';
import { NetworkSetup } from '../../chain/network-setup';
import { readUpTo } from '../../support/streams';
import type { CommandContext } from '../context';
import { openChains } from '../open-chains';

const MAX_INPUT_BYTES = 8192;

function summaryOf({ id, name, chainId, confirmations, playMoney, rpcUrl, explorerUrl }: Network) {
  const node = rpcUrl === undefined ? null : maskNodeUrl(rpcUrl);
  const explorer = explorerUrl ?? null;
  return { id, name, chainId: chainId.toString(), confirmations, playMoney, node, explorer };
}

function lineOf(network: Network, health?: NodeHealth): string {
  const { name, chainId, confirmations, node } = summaryOf(network);
  const blocks = counted(confirmations, 'confirmation');
  const state = health ? [health.problem ?? health.state] : [];
  return [visible(name), `chain ${chainId}`, blocks, node ?? 'play money', ...state].join('  ');
}

/** Keeps a URL that holds an API key out of the shell's history and the process list. */
async function readUrl(): Promise<string> {
  const bytes = await readUpTo(process.stdin, MAX_INPUT_BYTES);
  if (bytes) return decodeText(bytes, 'The input');
  throw new HongbaoError('limit-exceeded', 'That is too long to be a node’s address.');
}

export async function add(
  context: CommandContext,
  url: string,
  { explorer, ...draft }: { name?: string; confirmations?: number; explorer?: string },
): Promise<void> {
  const { networks, assertAllowed } = openChains(context);
  const rpcUrl = url === '-' ? await readUrl() : url;
  const setup = new NetworkSetup(networks, assertAllowed);
  const network = await setup.add(rpcUrl, { ...draft, explorerUrl: explorer });
  context.terminal.result(summaryOf(network), [`Added ${lineOf(network)}`]);
}

export async function list(context: CommandContext, { check }: { check?: true }): Promise<void> {
  const { networks } = openChains(context);
  const healthOf = async (network: Network) => {
    if (!check || network.rpcUrl === undefined) return undefined;
    const chain = networks.chain(network);
    await Promise.allSettled([chain.head()]);
    return chain.node.health;
  };
  const rows = await Promise.all(
    (await networks.all()).map(async (network) => ({ network, health: await healthOf(network) })),
  );
  context.terminal.result(
    rows.map(({ network, health }) => ({ ...summaryOf(network), health })),
    rows.map(({ network, health }) => lineOf(network, health)),
  );
}

export async function remove(context: CommandContext, wanted: string): Promise<void> {
  const { networks } = openChains(context);
  // From the end, since other local chains share the practice network's chain id.
  const network = (await networks.all()).findLast(({ id, name, chainId }) =>
    [id, name.toLowerCase(), chainId.toString()].includes(wanted.trim().toLowerCase()),
  );
  if (!network)
    throw new HongbaoError('not-found', 'There is no such network. See `hongbao network list`.');
  await networks.remove(network.id);
  context.terminal.result(summaryOf(network), [`Removed ${visible(network.name)}.`]);
}
