import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { RELEASED } from '../support/builds';

/**
 * Each released source file that stores something, and where that shows: in the user's data folder,
 * the host's, the key folder, or the backup.
 */
export const STORED_BY = {
  'accounts/auto-lock.ts': ['user/locking.json'],
  'accounts/current-account.ts': ['user/current-account.json'],
  'accounts/hardware-pins.ts': ['user/hardware.json'],
  'accounts/import/importer.ts': ['user/imported-files.json'],
  'accounts/keystore/folder-choice.ts': ['user/key-folder.json'],
  'accounts/keystore/key-writer.ts': ['keys/UTC--*', 'user/deleted-keys/*'],
  'accounts/labels.ts': ['user/labels.json'],
  // The seed is sealed inside a phrase's record.
  'accounts/phrases/phrase-record.ts': ['user/phrases.json'],
  'accounts/phrases/phrases.ts': ['user/phrases.json', 'backup/phrases'],
  'accounts/watch-only/watch-list.ts': ['user/watch-only.json', 'backup/watch-only'],
  'audit/audit-log.ts': ['user/audit.log', 'host/audit.log'],
  'audit/head.ts': ['user/audit.log.head'],
  'backup/account-sections.ts': ['backup/labels', 'backup/hardware'],
  'backup/backups.ts': ['backup/keys'],
  // A live game is one of the sealed items.
  'backup/contents.ts': ['backup/keys', 'backup/games'],
  'backup/ledger.ts': ['user/backed-up.json'],
  'chain/networks.ts': ['user/networks.json'],
  'chain/payments/entry.ts': ['user/activity/*/live/*.json', 'user/activity/*/finished/*.json'],
  'chain/payments/saved-list.ts': ['contacts', 'tokens', 'escrows'].flatMap((list) => [
    `user/${list}.json`,
    `backup/${list}`,
  ]),
  'chain/practice/anvil.ts': ['user/practice/chain.v1.json'],
  'chain/relay.ts': ['host/hosting/*/pending.json'],
  'game/played-escrows.ts': ['user/escrows-searched.json'],
  'game/player/known-hosts.ts': ['user/hosts.json'],
  'game/practice/genesis.ts': ['user/practice/contracts.json'],
  'game/practice/practice-network.ts': ['user/practice/running.json'],
  'game/provider/hosting-switch.ts': ['user/hosting.json'],
  'game/provider/house.ts': ['host/hosting/*/live/*.json', 'host/hosting/*/finished/*.json'],
  'game/record.ts': ['user/games/live/*.json', 'user/games/finished/*.json'],
  'main/window-size.ts': ['user/window.json'],
  'rpc/selectors.ts': ['user/signer/4byte-custom.json'],
  'rpc/switch.ts': ['user/signer/settings.json'],
  'rules/chosen-rules.ts': ['user/signer/rules.json'],
  'services/backup-sections.ts': ['backup/networks'],
  'signing/loss-limit.ts': ['user/loss-limit.json'],
  'storage/log-file.ts': ['user/logs/hongbao.log'],
  'vault/remembered-passwords.ts': ['user/remembered.json'],
  'vault/sealed-store.ts': ['config', 'credentials', 'jsstorage'].map(
    (store) => `user/signer/*/${store}.json`,
  ),
  'vault/vault.ts': ['user/signer/masterseed.json'],
};

/** These write for the others. */
const MEANS = ['storage/files.ts', 'storage/stored-format.ts'];
const STORES = /new StoredFormat\(|\b(writeDurably|(write|append)File(Sync)?|createWriteStream)\(/;

export const filesBelow = (folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' });

export function releasedSourcesThatStore() {
  const source = join(RELEASED, 'electron');
  return filesBelow(source)
    .filter((file) => file.endsWith('.ts') && !MEANS.includes(file))
    .filter((file) => STORES.test(readFileSync(join(source, file), 'utf8')))
    .sort();
}

export function isAmong(paths, pattern) {
  const whole = new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '[^/]+')}$`);
  return paths.some((path) => whole.test(path));
}
