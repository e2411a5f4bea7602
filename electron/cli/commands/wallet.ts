import { runnerFor } from '../runner';
import type { Program } from '../program';

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../account/import'));
  program
    .command('wallet')
    .description('Manage Ethereum presale wallets')
    .command('import')
    .description('Import Ethereum presale wallet')
    .argument('<file>')
    .action((file) => run(({ importFile }, context) => importFile(context, file, {})));
}
