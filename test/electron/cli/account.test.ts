import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wallet } from 'ethers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HardwarePins } from '#electron/accounts/hardware-pins';
import { launchAnvil } from '#test/support/anvil';
import { startCli } from '#test/support/cli';
import { temporaryFolder } from '#test/support/folders';
import {
  PHRASE,
  cheapKeyFile,
  commandLine,
  contentsOf,
  pathOf,
  phraseNode,
  saveFile,
} from '#test/support/keys';
import { noVectors, vectorPath } from '#test/support/vectors';

const key = cheapKeyFile(' Pä ss ');
const braces = (address) => `{${address.slice(2).toLowerCase()}}`;
const opened = async (path, password) =>
  (await Wallet.fromEncryptedJson(readFileSync(path, 'utf8'), password)).address;

function withKey() {
  const cli = commandLine();
  return { ...cli, path: saveFile(key.text, 'key', cli.keyFolder) };
}

/** The URL of an anvil that funds the first account below a path of its own phrase, `PHRASE`. */
async function chainThatFunds(path) {
  const { url, stop } = await launchAnvil('--accounts=1', `--derivation-path=${path}`);
  onTestFinished(stop);
  return url;
}

describe('account new and list', () => {
  it("use line 1 of the password file, and geth's words", async () => {
    const { run, json } = commandLine();
    const { stdout } = await run(['account', 'new'], 'one\ntwo\n');
    const [, address, path] =
      /Public address of the key: +(\w+)\nPath of the secret key file: (.+)/.exec(stdout);
    expect(await opened(path, 'one')).toBe(address);
    const url = `keystore://${path}`;
    expect((await run(['account', 'list'])).stdout).toBe(`Account #0: ${braces(address)} ${url}\n`);
    expect(await json(['account', 'list'])).toEqual([
      { address, url, kind: 'keystore', backedUp: false },
    ]);
  });

  it('make nothing when the typed passwords differ', async () => {
    const { run, keyFolder } = commandLine();
    const { status, stderr } = await run(['account', 'new'], undefined, { input: 'a\nb\n' });
    expect([status, stderr]).toEqual([1, expect.stringContaining('Passwords do not match')]);
    expect(contentsOf(keyFolder)).toEqual({});
  });

  it('store a phrase once its words are typed back', async () => {
    const { child, output, done } = startCli([
      'account',
      'new',
      '--phrase',
      ...commandLine().flags('pw'),
    ]);
    await expect.poll(() => output.stderr).toMatch(/Word \d+: $/);
    const words = [...output.stderr.matchAll(/^ +\d+\. (\w+)$/gm)].map((match) => match[1]);
    for (const turn of [0, 1, 2]) {
      const asked = () => [...output.stderr.matchAll(/Word (\d+): /g)][turn]?.[1];
      await expect.poll(asked).toBeDefined();
      child.stdin.write(`${words[asked() - 1]}\n`);
    }
    expect((await done).stdout).toContain(Wallet.fromPhrase(words.join(' ')).address);
  });

  it('make ICAP and vanity keys, and stop a search on Ctrl-C', async () => {
    const { json, flags } = commandLine();
    expect((await json(['account', 'new', '--icap'], 'pw')).icap).toMatch(/^XE\w{32}$/);
    expect((await json(['account', 'new', '--suffix', '88'], 'pw')).address).toMatch(/88$/);
    const { child, output, done } = startCli([
      'account',
      'new',
      '--prefix',
      '0123456789',
      ...flags('pw'),
    ]);
    await expect.poll(() => output.stderr).toMatch(/a second. Expect about [\d,]+ days/);
    child.kill('SIGINT');
    expect((await done).status).not.toBe(0);
    expect(await json(['account', 'list'])).toHaveLength(2);
  });

  it('show hardware and watched accounts, and find them by name', async () => {
    const { json, run, dataFolder } = withKey();
    const [device, watched] = ['m/1', 'm/2'].map((path) => phraseNode(path).address);
    await new HardwarePins(dataFolder).add([
      { vendor: 'trezor', model: 'T', address: device, path: 'm/1' },
    ]);
    await json(['account', 'watch', watched]);
    await json(['account', 'label', watched, 'Cold storage']);
    const kinds = (await json(['account', 'list'])).map(({ kind }) => kind);
    expect(kinds).toEqual(['keystore', 'trezor', 'watch-only']);
    expect(await json(['account', 'find', 'cold'])).toMatchObject([{ address: watched }]);
    await json(['account', 'unwatch', watched]);
    expect((await run(['account', 'find', 'cold'])).status).toBe(1);
  });

  it('use the remembered folder unless --keystore names another', async () => {
    const { json } = commandLine();
    await json(['account', 'folder', withKey().keyFolder]);
    expect(await json(['account', 'list'])).toMatchObject([{ address: key.address }]);
    expect(await json(['account', 'list', '--keystore', temporaryFolder()])).toEqual([]);
  });
});

describe('account import', () => {
  it.each([
    ['a BOM and CRLF', Buffer.from('\ufeff Pä ss \r\nnew\r\n')],
    ['UTF-16', Buffer.from('\ufeff Pä ss \nnew', 'utf16le')],
  ])('reads a password file with %s', async (_name, passwords) => {
    const account = await commandLine().json(['account', 'import', saveFile(key.text)], passwords);
    expect(await opened(pathOf(account), 'new')).toBe(key.address);
  });

  it('says when the account is here, and gives three tries at the keyboard', async () => {
    const { run, keyFolder, path } = withKey();
    const typed = (input) => run(['account', 'import', path], undefined, { input });
    expect(await typed('a\nb\n Pä ss \n')).toMatchObject({
      status: 0,
      stdout: `Address: ${braces(key.address)}\n`,
      stderr: expect.stringMatching(/Attempt 3\/3[^]*already exists/),
    });
    expect((await typed('a\nb\nc\n Pä ss \n')).status).toBe(1);
    expect(contentsOf(keyFolder)).toEqual({ key: key.text });
  });

  it('fails in one line, before asking for a password', async () => {
    const { status, stderr } = await commandLine().run(['account', 'import', saveFile('{"addr')]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^hongbao: .*damaged.*\n$/)]);
  });

  it('takes a passphrase and a path, or a named format', async () => {
    const { json } = commandLine();
    const flags = ['--passphrase', saveFile('Extra \n'), '--path', "m/44'/60'/1'/0/0"];
    const { address } = await json(['account', 'import', saveFile(PHRASE), ...flags], 'pw');
    expect(address).toBe(phraseNode("m/44'/60'/1'/0/0", 'Extra ').address);
    const named = [
      saveFile('testtesttest\n'),
      '--format',
      'quorum',
      '--user-id',
      'ethereumjs-wallet',
    ];
    expect((await json(['account', 'import', ...named], 'pw')).address).toMatch(/^0x1b86ccc2/i);
  });

  it.skipIf(noVectors)('has `wallet import` for a presale wallet', async () => {
    const { stdout } = await commandLine().run(
      ['wallet', 'import', vectorPath('keys/presale.json')],
      'foo',
    );
    expect(stdout).toBe('Address: {d4584b5f6229b7be90727b0fc8c6b91bb427821f}\n');
  });
});

describe('account update, export and delete', () => {
  it('ask for the file when two hold the address', async () => {
    const { run, json, keyFolder, path } = withKey();
    const copy = saveFile(key.text, 'copy', keyFolder);
    expect((await run(['account', 'update', key.address], ' Pä ss ')).stderr).toContain(
      'Multiple keys',
    );
    await json(['account', 'update', copy], ' Pä ss \nnew');
    expect([await opened(copy, 'new'), readFileSync(path, 'utf8')]).toEqual([
      key.address,
      key.text,
    ]);
  });

  it('export with the chosen KDF, cost and cipher', async () => {
    const { run, json } = withKey();
    const [file, passwords] = [join(temporaryFolder(), 'out.json'), ' Pä ss \nnew'];
    const exporting = ['account', 'export', key.address.slice(2).toLowerCase()];
    await json([...exporting, file, '--kdf', 'pbkdf2', '--pbkdf2-c', '1000'], passwords);
    expect(JSON.parse(readFileSync(file, 'utf8')).crypto.kdfparams.c).toBe(1000);
    expect(await opened(file, 'new')).toBe(key.address);

    const { crypto } = await json(
      [...exporting, '--scrypt-n', '64', '--cipher', 'aes-128-cbc'],
      passwords,
    );
    expect(crypto).toMatchObject({ cipher: 'aes-128-cbc', kdfparams: { n: 64 } });
    expect((await run([...exporting, file], passwords)).stderr).toContain('already exists');
    expect((await run([...exporting, '--scrypt-n', '4194304'], passwords)).stderr).toContain(
      'limit',
    );
  });

  it('delete recoverably', async () => {
    const { json, keyFolder } = withKey();
    const deleted = await json(['account', 'delete', key.address], ' Pä ss ');
    expect([contentsOf(keyFolder), await json(['account', 'deleted'])]).toEqual([{}, [deleted]]);
    await json(['account', 'recover', key.address]);
    expect(Object.values(contentsOf(keyFolder))).toEqual([key.text]);
  });
});

describe('a stored phrase', () => {
  it('derives, gives its xpub, and discovers what is used on a real chain', async () => {
    const { json } = commandLine();
    const { address } = await json(['account', 'import', saveFile(PHRASE)], 'pw');
    const derived = await json(
      ['account', 'derive', address, '--scheme', 'legacy', '--count', '2'],
      'pw',
    );
    expect(derived[1].address).toBe(phraseNode("m/44'/60'/0'/1").address);
    const { xpub } = await json(['account', 'xpub', address], 'pw');
    expect(xpub).toBe(phraseNode("m/44'/60'/0'").neuter().extendedKey);

    const funded = phraseNode("m/44'/60'/0'/0");
    const rpc = await chainThatFunds("m/44'/60'/0'/");
    const found = await json(['account', 'discover', address, '--rpc', rpc], 'pw');
    expect(found).toMatchObject([{ address: funded.address, path: funded.path }]);
    expect(await json(['account', 'phrase', 'show', funded.address], 'pw')).toMatchObject({
      phrase: PHRASE,
    });
  });
});

describe('backup create, check and restore', () => {
  it('work unattended with keys under different passwords', async () => {
    const { run, json } = withKey();
    await json(['account', 'new'], 'pw');
    const zip = join(temporaryFolder(), 'backup.zip');
    expect(await json(['backup', 'create', zip], 'pw')).toMatchObject({ keys: 2 });
    expect(await json(['account', 'list'])).toMatchObject([{ backedUp: true }, { backedUp: true }]);

    const partly = await run(['backup', 'check', zip], 'pw');
    expect(partly).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Decrypted 1 of 2'),
    });
    expect(partly.stdout).toContain(`${key.address}: NOT decrypted`);
    expect((await run(['backup', 'check', zip, '--all'], 'pw')).status).toBe(1);
    expect((await run(['backup', 'check', zip, '--all'], 'pw\n Pä ss \n')).status).toBe(0);

    const fresh = commandLine();
    expect((await fresh.run(['backup', 'restore', zip], 'no')).stderr).toContain('--skip-secrets');
    await fresh.json(['backup', 'restore', zip, '--yes'], 'pw');
    expect(await fresh.json(['account', 'list'])).toHaveLength(2);
  });
});
