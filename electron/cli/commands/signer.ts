import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { CLEF_PORT, WALLET_PORT, originOf } from '#shared/signer';
import { networkOption } from '../node-options';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

const port = wholeNumber(0, 65_535);
const list = (text: string) => text.split(/[,\s]+/).filter((item) => item !== '');

function origins(text: string): string[] {
  return list(text).map((item, index) => {
    const origin = originOf(item);
    if (origin !== undefined) return origin;
    throw new InvalidArgumentError(
      `Item ${index + 1}: a site is written like https://app.example.`,
    );
  });
}

/** Also takes the whole line that `sha256sum` prints. */
function sha256(text: string): string {
  const digits = /^(?:0x)?([0-9a-f]{64})(?:\s|$)/i.exec(text.trim())?.[1];
  if (digits) return digits.toLowerCase();
  throw new InvalidArgumentError('Give a SHA-256: 64 hex digits.');
}

function declareSigner(program: Program) {
  return program
    .command('signer')
    .description('sign for other programs, in place of Clef')
    .option(
      '--configdir <folder>',
      'the vault and the socket (default: Clef’s folder; with --datadir, <datadir>/signer)',
    )
    .option('--signersecret <file>', 'the master seed (default: <configdir>/masterseed.json)')
    .option('--chainid <id>', 'the chain to sign for (default: 1, or the node’s)', wholeNumber(1))
    .option('--ipcpath <path>', 'the socket; a bare name is in the config folder', 'clef.ipc')
    .option('--ipcdisable', 'open no socket')
    .option('--http', 'also serve the API over HTTP')
    .option('--http.addr <address>', 'the address to listen on', 'localhost')
    .option('--http.port <port>', 'the port; 0 takes a free one', port, CLEF_PORT)
    .option('--http.vhosts <names>', 'the Host names accepted; * is any', list, ['localhost'])
    .option('--http.corsdomain <origins>', 'the sites whose pages may call', origins)
    .option('--rpc <url>', 'your node: opens the wallet endpoint, and previews transactions')
    .addOption(networkOption())
    .option('--wallet.port <port>', 'the wallet endpoint’s port', port, WALLET_PORT)
    .option('--rules <file>', 'an attested rules file')
    .option('--advanced', 'show suspicious requests with warnings instead of refusing them')
    .option('--4bytedb-custom <file>', 'method signatures (default: <configdir>/4byte-custom.json)')
    .option('--auditlog <file>', '"" for none (default: <datadir>/audit.log)')
    .option(
      '--timeout <seconds>',
      'how long a request waits (default: 120)',
      wholeNumber(1, 86_400),
    )
    .option('--stdio-ui', 'ask a program on stdin and stdout instead of the terminal')
    .addOption(
      new Option('--stdio-ui-test', 'first try that program with requests to deny').implies({
        stdioUi: true,
      }),
    )
    .option('--loglevel <level>', 'under 3, only problems are printed', wholeNumber(0, 5), 3)
    .addOption(new Option('--suppress-bootwarn', 'Clef’s; there is no warning here').hideHelp())
    .addOption(new Option('--nousb', 'Clef’s; USB is opened only for a pinned account').hideHelp())
    .addOption(
      new Option('--pcscdpath <path>', 'Clef’s; there are no smart cards here').hideHelp(),
    );
}

export type SignerFlags = ReturnType<ReturnType<typeof declareSigner>['opts']>;

export function register(program: Program): void {
  const signer = declareSigner(program);
  const serving = runnerFor(program, () => import('../signer/serve'));
  const vault = runnerFor(program, () => import('../signer/vault'));
  const auditing = runnerFor(program, () => import('../signer/audit'));

  signer.action((flags) => serving(({ serve }, context) => serve(context, flags)));
  signer
    .command('init')
    .description('create the vault, under a master password')
    .action(() => vault(({ init }, context) => init(context, signer.opts())));

  signer
    .command('attest')
    .description('allow the rules file with this SHA-256 to run')
    .argument('<sha256>', 'as sha256sum prints it', sha256)
    .action((digest) => vault(({ attest }, context) => attest(context, signer.opts(), digest)));

  signer
    .command('setpw')
    .description('keep a key file’s password in the vault (--password: master, then the key’s)')
    .argument('<address>')
    .action((address) =>
      vault(({ setPassword }, context) => setPassword(context, signer.opts(), address)),
    );

  signer
    .command('delpw')
    .description('take a password out of the vault')
    .argument('<address>')
    .action((address) =>
      vault(({ deletePassword }, context) => deletePassword(context, signer.opts(), address)),
    );

  signer
    .command('audit')
    .description('check the audit log, and show its latest requests')
    .option('--last <count>', 'how many to show', wholeNumber(0, 5000), 20)
    .option('--expect <fingerprint>', 'from an earlier check; it must still be there', sha256)
    .action((options) => auditing(({ audit }, context) => audit(context, signer.opts(), options)));
}
