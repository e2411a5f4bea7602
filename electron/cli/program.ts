import { Command } from '@commander-js/extra-typings';
import { version } from '../../package.json';
import { bootstrapList } from './option-values';

export function createProgram() {
  return new Command('hongbao')
    .description('An Ethereum wallet that plays pkt.red')
    .version(version)
    .option('--datadir <folder>', 'where Hongbao keeps its data')
    .option(
      '--keystore <folder>',
      'the key folder (default: the chosen one, else <datadir>/keystore)',
    )
    .option('--password <file>', 'line 1 opens; line 2, if there, is the new password')
    .option('--lightkdf', 'encrypt new keys with less memory and time, and less strength')
    .option('--json', 'print one JSON value on stdout, and all else on stderr')
    .option('--yes', "approve this command's own requests")
    .option('--ledger-tcp <host:port>', "attach a Ledger emulator (Speculos' APDU port)")
    .option('--trezor-udp <host:port>', 'attach a Trezor emulator')
    .option(
      '--bootstrap <host:port>',
      'find friends through this DHT node, not the public ones',
      bootstrapList,
    )
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
}

export type Program = ReturnType<typeof createProgram>;
export type SharedFlags = ReturnType<Program['opts']>;
