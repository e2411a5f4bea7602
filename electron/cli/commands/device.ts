import { Option } from '@commander-js/extra-typings';
import { DEFAULT_PATH, SCHEME_NAMES } from '#shared/derivation-path';
import {
  chosenDevice,
  deviceOption,
  ledgerOption,
  pathOption,
  trezorOption,
} from '../device/options';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../device/device'));
  const group = program.command('device').description('use a Ledger or a Trezor');
  const onDevice = (name: string) =>
    group
      .command(name)
      .addOption(ledgerOption())
      .addOption(trezorOption())
      .addOption(deviceOption())
      .addOption(pathOption());

  group
    .command('list')
    .description('list the connected devices and the pinned accounts')
    .action(() => run(({ list }, context) => list(context)));

  onDevice('accounts')
    .description('list a page of a device’s addresses, or the one at --path')
    .addOption(
      new Option('--scheme <name>', 'the path scheme')
        .choices(SCHEME_NAMES)
        .default('standard' as const)
        .conflicts('path'),
    )
    .option('--start <index>', 'the first account', wholeNumber(), 0)
    .option('--count <number>', 'how many', wholeNumber(), 5)
    .action((flags, command) => {
      const device = chosenDevice(flags, command);
      const { path, scheme, start, count } = flags;
      const query = path === undefined ? { scheme, start, count } : { path };
      return run(({ accounts }, context) => accounts(context, device, query));
    });

  onDevice('add')
    .description('pin an account, so that other commands and the app can use it')
    .action((flags, command) => {
      const device = chosenDevice(flags, command);
      return run(({ add }, context) => add(context, device, flags.path ?? DEFAULT_PATH));
    });

  group
    .command('remove')
    .description('unpin an account; nothing on the device changes')
    .argument('<address>')
    .action((address) => run(({ remove }, context) => remove(context, address)));

  onDevice('show')
    .description('show an address on the device’s own screen, to check it')
    .argument('[address]', 'a pinned account, instead of a device and a path')
    .action((address, flags, command) => {
      if (address === undefined) {
        const device = chosenDevice(flags, command, 'an address, --ledger or --trezor');
        return run(({ showPath }, context) =>
          showPath(context, device, flags.path ?? DEFAULT_PATH),
        );
      }
      if (Object.keys(flags).length > 0) command.error('error: give an address or flags, not both');
      return run(({ showAccount }, context) => showAccount(context, address));
    });
}
