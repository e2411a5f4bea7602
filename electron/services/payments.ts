import { toFailure } from '#shared/errors';
import { PRACTICE_NETWORK } from '#shared/practice';
import type { BackupSection } from '../backup/section';
import type { Chain } from '../chain/chain';
import { Deployments } from '../payments/deployments';
import { openPaymentLists } from '../payments/lists';
import { PlayedEscrows } from '../game/played-escrows';
import { Payer } from '../payments/payer';
import { Tokens } from '../payments/tokens';
import type { DesktopServices } from './desktop';

/** The address book, the added tokens, and the escrows that the user has to do with. */
export function paymentSections(dataFolder: string): BackupSection[] {
  return Object.values(openPaymentLists(dataFolder)).map((list) => list.backupSection());
}

export function startPaymentServices(services: DesktopServices) {
  const { keys, sender, chains, games, knownHosts, hosting, onStop } = services;
  const { dataFolder, log } = services.options;
  const { networks } = chains;
  const warn = (error: unknown) => log('warn', 'payments-failed', { ...toFailure(error) });
  const lists = openPaymentLists(dataFolder);

  const leads = async (chain: Chain) => {
    const { network } = chain;
    const isPractice = network.id === PRACTICE_NETWORK.id;
    const practice = isPractice ? await (await chains.practice()).endpoints() : undefined;
    // A damaged file elsewhere must not hide the user's balances.
    const hosts = await knownHosts.on(network).catch(() => []);
    const hosted = await hosting.view(chain).catch(() => undefined);
    return [practice?.deployment, ...hosts, hosted?.setup].flatMap((each) => each?.escrow ?? []);
  };
  const deployments = new Deployments(lists.escrows, leads);
  // Remembered, so that forgetting a host does not hide its PKT or its escrow's allowance.
  knownHosts.entered.subscribe(({ chain, deployment }) => {
    deployments.remember(chain.network, deployment.escrow).catch(warn);
  });
  const played = new PlayedEscrows(dataFolder, games.store, deployments);
  games.store.changed.subscribe((id) => void played.note(id).catch(warn));
  onStop(() => played.stop());

  const tokens = new Tokens(lists.tokens, deployments);
  const ownAccounts = async () => {
    const labels = await keys.labels.all().catch(() => undefined);
    return keys.manager.accounts().map(({ account: { address } }) => {
      return { address, name: labels?.[address] };
    });
  };
  const payer = new Payer({ sender, tokens, contacts: lists.contacts, ownAccounts });

  const followAll = async () => {
    for (const network of await networks.all())
      chains.outbox.watcher.watch(networks.chain(network));
  };
  followAll().catch(warn);
  played.catchUp().catch(warn);
  return { lists, tokens, payer };
}
