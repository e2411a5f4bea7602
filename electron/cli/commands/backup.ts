import { runnerFor } from '../runner';
import type { Program } from '../program';

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../backup/backup'));
  const backup = program.command('backup').description('Back up and restore keys and data');

  backup
    .command('create')
    .description('Write one zip of everything, and read it back')
    .argument('<file>')
    .option('--overwrite', 'replace the file if it exists')
    .action((file, flags) => run(({ create }, context) => create(context, file, flags)));
  backup
    .command('check')
    .description('Decrypt a backup, trying every line of --password on every key')
    .argument('<file>')
    .option('--all', 'fail unless every key is decrypted')
    .action((file, flags) => run(({ check }, context) => check(context, file, flags)));
  backup
    .command('restore')
    .description('Add what a backup holds and is missing here; nothing is overwritten')
    .argument('<file>')
    .option('--keep-both', 'also add keys that are here under another password')
    .option('--skip-secrets', "restore what the backup's password does not protect")
    .action((file, flags) => run(({ restore }, context) => restore(context, file, flags)));
}
