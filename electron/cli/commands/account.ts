import { Option } from '@commander-js/extra-typings';
import { SCHEME_NAMES } from '#shared/derivation-path';
import { CIPHERS } from '#shared/keys/encryption';
import { NAMED_FORMATS } from '#shared/keys/import';
import { wholeNumber } from '../option-values';
import { runnerFor } from '../runner';
import { networkOption, requireNode } from '../node-options';
import type { Program } from '../program';

const ACCOUNT = 'an address, or the path of a key file';
const SEED = 'the id of a recovery phrase, or the address of one of its accounts';

type Group = ReturnType<typeof accountGroup>;

const accountGroup = (program: Program) =>
  program.command('account').description('Manage accounts');

export function register(program: Program): void {
  const account = accountGroup(program);
  addArrivals(program, account);
  addUpkeep(program, account);
  addSeeds(program, account);
}

function addArrivals(program: Program, account: Group): void {
  const listing = runnerFor(program, () => import('../account/list'));
  const creating = runnerFor(program, () => import('../account/create'));
  const importing = runnerFor(program, () => import('../account/import'));

  account
    .command('list')
    .description('Print summary of existing accounts')
    .action(() => listing(({ list }, context) => list(context)));
  account
    .command('find')
    .description('Print the accounts whose address or name contains some text')
    .argument('<text>')
    .action((text) => listing(({ list }, context) => list(context, text)));

  const search = ['prefix', 'suffix', 'matchCase'];
  account
    .command('new')
    .description('Create a new account')
    .option('--label <name>', 'what to call it')
    .addOption(new Option('--phrase', 'make a recovery phrase too').conflicts(['icap', ...search]))
    .addOption(
      new Option('--words <count>', 'length of the phrase (default: 12)')
        .argParser(wholeNumber())
        .implies({ phrase: true })
        .conflicts(['icap', ...search]),
    )
    .option('--passphrase <file>', 'line 1 is a BIP-39 passphrase for the phrase; - to type it')
    .addOption(new Option('--icap', 'an address that fits a direct ICAP').conflicts(search))
    .option('--prefix <hex>', 'search for a vanity address that starts so')
    .option('--suffix <hex>', 'search for a vanity address that ends so')
    .option('--match-case', 'letters of the vanity pattern must keep their case')
    .action((flags) => creating(({ create }, context) => create(context, flags)));

  account
    .command('import')
    .description('Import a key file, private key, recovery phrase or extended key')
    .argument('<file>', 'its format is told from its content; - to type or paste one line')
    .option('--label <name>', 'what to call it')
    .option('--passphrase <file>', 'line 1 is the BIP-39 passphrase; - to type it')
    .option('--path <path>', 'which account of a phrase or extended key (default: the first)')
    .addOption(
      new Option(
        '--format <name>',
        'a brain wallet, which cannot be told from its content',
      ).choices(NAMED_FORMATS),
    )
    .option('--user-id <id>', 'the user id of a Quorum wallet')
    .option('--keep-both', 'add a second file if the account is here, as after a lost password')
    .action((file, flags) =>
      importing(({ importFile }, context) => importFile(context, file, flags)),
    );
  account
    .command('watch')
    .description('Add an account without its key')
    .argument('<what>', 'an address, a public key or an xpub')
    .option('--label <name>', 'what to call it')
    .action((what, flags) => importing(({ watch }, context) => watch(context, what, flags)));
}

function addUpkeep(program: Program, account: Group): void {
  const run = runnerFor(program, () => import('../account/upkeep'));
  const exporting = runnerFor(program, () => import('../account/export'));

  account
    .command('update')
    .description('Update an existing account: a new password, and the current format')
    .argument('<account...>', ACCOUNT)
    .action((accounts) => run(({ update }, context) => update(context, accounts)));
  account
    .command('export')
    .description('Write a key file under a new password')
    .argument('<account>', ACCOUNT)
    .argument('[file]', 'where to write it (default: stdout)')
    .addOption(
      new Option('--kdf <name>', '(default: scrypt)').choices(['scrypt', 'pbkdf2'] as const),
    )
    .option('--scrypt-n <n>', 'a power of two (default: 262144)', wholeNumber())
    .option('--scrypt-r <r>', '(default: 8)', wholeNumber())
    .option('--scrypt-p <p>', '(default: 1)', wholeNumber())
    .option('--pbkdf2-c <rounds>', '(default: 262144)', wholeNumber())
    .addOption(new Option('--cipher <name>').choices(CIPHERS).default('aes-128-ctr' as const))
    .option('--overwrite', 'replace the file if it exists')
    .action((which, file, flags) =>
      exporting(({ exportKey }, context) => exportKey(context, which, file, flags)),
    );
  account
    .command('delete')
    .description('Move a key file to where it can be recovered from')
    .argument('<account>', ACCOUNT)
    .action((which) => run(({ remove }, context) => remove(context, which)));
  account
    .command('deleted')
    .description('Print the deleted key files')
    .action(() => run(({ listDeleted }, context) => listDeleted(context)));
  account
    .command('recover')
    .description('Bring back a deleted key file')
    .argument('<account>', 'an address (its latest file), or a name from `account deleted`')
    .action((which) => run(({ recover }, context) => recover(context, which)));
  account
    .command('unwatch')
    .description('Remove a watch-only account')
    .argument('<address>')
    .action((address) => run(({ unwatch }, context) => unwatch(context, address)));
  account
    .command('label')
    .description('Name an account')
    .argument('<address>')
    .argument('<name>', 'an empty one removes the name')
    .action((address, name) => run(({ label }, context) => label(context, address, name)));
  account
    .command('folder')
    .description("Print the key folder and any of geth's, or choose the one to use from now on")
    .argument('[folder]')
    .option('--standard', 'go back to <datadir>/keystore')
    .action((path, flags) => run(({ folder }, context) => folder(context, path, flags)));
}

function addSeeds(program: Program, account: Group): void {
  const deriving = runnerFor(program, () => import('../account/derive'));
  const run = runnerFor(program, () => import('../account/phrase'));

  account
    .command('derive')
    .description('Print, or pin, accounts of a recovery phrase or a watched xpub')
    .argument('<seed>', SEED)
    .argument('[path...]', 'derivation paths (default: the first accounts of a scheme)')
    .addOption(new Option('--scheme <name>').choices(SCHEME_NAMES).default('standard' as const))
    .option('--count <count>', 'how many accounts of the scheme', wholeNumber(), 5)
    .option('--pin', 'add them to the accounts')
    .action((seed, paths, flags) =>
      deriving(({ derive }, context) => derive(context, seed, paths, flags)),
    );
  account
    .command('discover')
    .description('Find and pin the used accounts of a recovery phrase or a watched xpub')
    .argument('<seed>', SEED)
    .option('--rpc <url>', 'the node to ask')
    .addOption(networkOption())
    .action((seed, node, command) => {
      requireNode(node, command);
      return deriving(({ discover }, context) => discover(context, seed, node));
    });
  account
    .command('xpub')
    .description('Print the extended public key of a recovery phrase')
    .argument('<seed>', SEED)
    .argument('[path]', "(default: m/44'/60'/0')")
    .action((seed, path) => run(({ xpub }, context) => xpub(context, seed, path)));

  const phrase = account.command('phrase').description('Manage stored recovery phrases');
  phrase
    .command('list')
    .description('Print the stored phrases and their accounts')
    .option('--deleted', 'print the deleted ones')
    .action(({ deleted = false }) => run(({ list }, context) => list(context, deleted)));
  const actions = [
    ['show', 'Print the words of a phrase'],
    ['update', 'Change the password of a phrase'],
    ['delete', 'Hide a phrase until it is recovered; its key files stay'],
    ['recover', 'Bring back a deleted phrase'],
  ] as const;
  for (const [name, description] of actions) {
    phrase
      .command(name)
      .description(description)
      .argument('<seed>', SEED)
      .action((seed) => run(({ actions: act }, context) => act[name](context, seed)));
  }
}
