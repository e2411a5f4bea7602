import { HongbaoError } from '#shared/errors';
import {
  KNOWN_NETWORKS,
  coinOf,
  knownNetworkOf,
  notYetAdded,
  privacyNotice,
} from '#shared/known-networks';
import type { Network, NodeHealth } from '#shared/network';
import { counted, decodeText, visible } from '#shared/text';
import { findKnownNetwork, shownNodesOf } from '../../chain/named-networks';
import { NetworkSetup } from '../../chain/network-setup';
import { readUpTo } from '../../support/streams';
import type { CommandContext } from '../context';
import { openChains } from '../open-chains';

const MAX_INPUT_BYTES = 16_384;

interface AddFlags {
  name?: string;
  confirmations?: number;
  explorer?: string;
  public?: true;
}

function summaryOf(network: Network) {
  const { id, name, chainId, confirmations, playMoney, explorerUrl } = network;
  const nodes = shownNodesOf(network).map(({ address }) => address);
  return {
    id,
    name,
    chainId: chainId.toString(),
    confirmations,
    playMoney,
    node: nodes[0] ?? null,
    explorer: explorerUrl ?? null,
    coin: coinOf(network).symbol,
    nodes,
  };
}

function lineOf(network: Network, health?: NodeHealth): string {
  const { name, chainId, confirmations, nodes } = summaryOf(network);
  const blocks = counted(confirmations, 'confirmation');
  const state = health ? [health.problem ?? health.state] : [];
  const where = nodes.join(', ') || 'play money';
  return [visible(name), `chain ${chainId}`, blocks, where, ...state].join('  ');
}

function open(context: CommandContext) {
  const { networks, assertAllowed } = openChains(context);
  const find = async (wanted: string) => {
    const all = await networks.all();
    // From the end, since other local chains share the practice network's chain id.
    const network =
      all.findLast(({ id, name, chainId }) =>
        [id, name.toLowerCase(), chainId.toString()].includes(wanted.trim().toLowerCase()),
      ) ?? all.find(({ chainId }) => chainId === findKnownNetwork(wanted)?.chainId);
    if (network) return network;
    throw new HongbaoError('not-found', 'There is no such network. See `hongbao network list`.');
  };
  return { networks, find, setup: new NetworkSetup(networks, assertAllowed) };
}

/** `-` keeps URLs that hold API keys out of the shell's history and the process list. */
async function urlsFrom(typed: string[]): Promise<string[]> {
  if (!typed.includes('-')) return typed;
  const bytes = await readUpTo(process.stdin, MAX_INPUT_BYTES);
  if (!bytes) throw new HongbaoError('limit-exceeded', 'That is too long to be a node’s address.');
  const lines = decodeText(bytes, 'The input')
    .trim()
    .split(/\s*\n\s*/);
  return typed.toSpliced(typed.indexOf('-'), 1, ...lines);
}

function sayWhoSees({ terminal }: CommandContext, { chainId }: Network): void {
  const known = knownNetworkOf(chainId);
  if (known) terminal.say(privacyNotice(known));
}

export async function add(context: CommandContext, sources: string[], flags: AddFlags) {
  const { setup } = open(context);
  const draft = { ...flags, explorerUrl: flags.explorer, withPublicNodes: flags.public };
  const [first = ''] = sources;
  const known = sources.length === 1 ? findKnownNetwork(first) : undefined;
  if (!known && first !== '-' && !first.includes(':')) {
    // What was typed is not repeated: it may be a URL with a key, less its scheme.
    const names = KNOWN_NETWORKS.map(({ slug }) => slug).join(', ');
    const message = `Give one name (${names}), or URLs that start with http://, https://, ws:// or wss://.`;
    throw new HongbaoError('invalid-input', message);
  }
  const network = known
    ? await setup.addKnown(known.chainId, draft)
    : await setup.add(await urlsFrom(sources), draft);
  if (known ?? flags.public) sayWhoSees(context, network);
  context.terminal.result(summaryOf(network), [`Added ${lineOf(network)}`]);
}

export async function addNode(
  context: CommandContext,
  wanted: string,
  urls: string[],
  flags: { public?: true },
): Promise<void> {
  const { setup, find } = open(context);
  const { id } = await find(wanted);
  const network = await setup.addNodes(id, await urlsFrom(urls), { withPublicNodes: flags.public });
  if (flags.public) sayWhoSees(context, network);
  context.terminal.result(summaryOf(network), [lineOf(network)]);
}

export async function removeNode(context: CommandContext, wanted: string, place: number) {
  const { setup, find } = open(context);
  const network = await setup.removeNode((await find(wanted)).id, place - 1);
  context.terminal.result(summaryOf(network), [lineOf(network)]);
}

export async function list(context: CommandContext, { check }: { check?: true }): Promise<void> {
  const { networks } = openChains(context);
  const healthOf = async (network: Network) => {
    if (!check || network.rpcUrl === undefined) return undefined;
    const chain = networks.chain(network);
    await Promise.allSettled([chain.head()]);
    return chain.node.health;
  };
  const all = await networks.all();
  const rows = await Promise.all(
    all.map(async (network) => ({ network, health: await healthOf(network) })),
  );
  context.terminal.result(
    rows.map(({ network, health }) => ({ ...summaryOf(network), health })),
    rows.map(({ network, health }) => lineOf(network, health)),
  );
  const names = notYetAdded(all).map(({ slug }) => slug);
  if (names.length > 0)
    context.terminal.say(`\`hongbao network add NAME\` knows: ${names.join(', ')}.`);
}

export async function remove(context: CommandContext, wanted: string): Promise<void> {
  const { networks, find } = open(context);
  const network = await find(wanted);
  await networks.remove(network.id);
  context.terminal.result(summaryOf(network), [`Removed ${visible(network.name)}.`]);
}
