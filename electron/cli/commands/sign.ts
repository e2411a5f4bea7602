import { Option, type Command } from '@commander-js/extra-typings';
import {
  chosenDevice,
  deviceOption,
  ledgerOption,
  pathOption,
  trezorOption,
  type DeviceFlags,
} from '../device/options';
import type { Program } from '../program';
import { runnerFor } from '../runner';
import type { SigningAccount } from '../sign/sign';

function chosenAccount(
  flags: DeviceFlags & { from?: string; path?: string },
  command: Pick<Command, 'error'>,
): SigningAccount {
  if (flags.from !== undefined) return { from: flags.from };
  const device = chosenDevice(flags, command, '--from ADDRESS, --ledger or --trezor');
  return { device, path: flags.path };
}

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../sign/sign'));
  const sign = program.command('sign').description('sign a message or typed data');
  const subcommand = (name: string) =>
    sign
      .command(name)
      .addOption(
        new Option('--from <address>', 'a key file’s account, or a pinned one').conflicts([
          'ledger',
          'trezor',
          'device',
          'path',
        ]),
      )
      .addOption(ledgerOption())
      .addOption(trezorOption())
      .addOption(deviceOption())
      .addOption(pathOption());

  subcommand('message')
    .description('sign text as an EIP-191 personal message')
    .argument('<text>', 'signed as its UTF-8 bytes, even if it looks like hex')
    .action((text, flags, command) => {
      const account = chosenAccount(flags, command);
      return run(({ signText }, context) => signText(context, account, text));
    });

  subcommand('typed-data')
    .description('sign EIP-712 typed data')
    .argument('<file>', 'the JSON of eth_signTypedData_v4')
    .action((file, flags, command) => {
      const account = chosenAccount(flags, command);
      return run(({ signFile }, context) => signFile(context, account, file));
    });
}
