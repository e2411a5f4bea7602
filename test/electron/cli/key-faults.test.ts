import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Wallet } from 'ethers';
import { describe, expect, it } from 'vitest';
import { createBackupService } from '#electron/services/backup';
import { temporaryFolder } from '#test/support/folders';
import { PHRASE, cheapKeyFile, commandLine, contentsOf, phraseNode } from '#test/support/keys';
import { saveFile, startKeys } from '#test/support/keys';

const held = cheapKeyFile('old');
const nodeArgs = ['--require', resolve('test/support/file-faults.cjs')];

function prepared() {
  const cli = commandLine();
  saveFile(held.text, 'held', cli.keyFolder);
  return cli;
}

const opened = new Map();

function addressOf(text) {
  const open = (password) => Wallet.fromEncryptedJson(text, password);
  if (!opened.has(text))
    opened.set(
      text,
      open('new').catch(() => open('old')),
    );
  return opened.get(text).then(({ address }) => address);
}

/** Opens every file that geth would see, with ethers. Throws if neither password opens one. */
async function addressesIn(folder) {
  const files = Object.entries(contentsOf(folder)).filter(([name]) => !name.startsWith('.'));
  return Promise.all(files.map(([, text]) => addressOf(text)));
}

/** One run gives the folder as a kill at each step would leave it, without a process for each. */
async function inEveryCopy(args, inspect) {
  const [cli, copies] = [prepared(), temporaryFolder()];
  const env = { FAULT: 'copy', FAULT_FOLDER: cli.dataFolder, FAULT_COPIES: copies };
  const { status } = await cli.run(args, 'old\nnew\n', { env, nodeArgs });
  const steps = readdirSync(copies).map((step) => commandLine(join(copies, step)));
  expect({ status, hadSteps: steps.length >= 5 }).toEqual({ status: 0, hadSteps: true });
  for (const left of [...steps, cli]) await inspect(left, await addressesIn(left.keyFolder));
}

/** Runs a command with the fault at its first step, then its second, until it has no more. */
async function atEveryStep(FAULT, args, inspect) {
  for (let step = 1; ; step++) {
    const cli = prepared();
    const env = { FAULT, FAULT_STEP: String(step) };
    const { status, signal, stderr } = await cli.run(args, 'old\nnew\n', { env, nodeArgs });
    await inspect(cli, await addressesIn(cli.keyFolder));
    if (!stderr.includes('fault at')) {
      expect({ status, hadSteps: step > 5 }).toEqual({ status: 0, hadSteps: true });
      return;
    }
    if (FAULT === 'kill') expect(status === 0 && signal === null).toBe(false);
    else
      expect([status, stderr]).toEqual([1, expect.stringMatching(/hongbao: .*disk is full\.\n$/)]);
  }
}

it('a real kill at any step of a password change leaves the one key', () =>
  atEveryStep('kill', ['account', 'update', held.address], (_cli, addresses) => {
    expect(addresses).toEqual([held.address]);
  }));

describe.each([
  ['stop', inEveryCopy],
  ['failed write', (args, inspect) => atEveryStep('fail', args, inspect)],
])('with a %s at any step', (_fault, throughout) => {
  it('creating leaves only whole keys', () =>
    throughout(['account', 'new'], (_cli, addresses) => {
      expect(addresses).toContain(held.address);
    }));

  it('a password change leaves the one key, under its old or new password', () =>
    throughout(['account', 'update', held.address], (_cli, addresses) => {
      expect(addresses).toEqual([held.address]);
    }));

  it('deleting leaves the key in the folder or among the deleted', () =>
    throughout(['account', 'delete', held.address], async ({ dataFolder }, addresses) => {
      const deleted = await addressesIn(join(dataFolder, 'deleted-keys'));
      expect([...addresses, ...deleted]).toContain(held.address);
    }));

  it('an import can be run again to its end', () =>
    throughout(['account', 'import', saveFile(PHRASE)], async ({ dataFolder }) => {
      const { importer, keystore, phrases } = await startKeys({ dataFolder });
      const { phrase } = await importer.import({ content: PHRASE }, { newPassword: 'new' });
      const addresses = keystore.wallets().map(({ account }) => account.address);
      expect(addresses).toEqual([phraseNode().address, held.address]);
      expect(await phrases.list()).toHaveLength(1);
      expect(await phrases.reveal(phrase.id, 'new')).toMatchObject({ phrase: PHRASE });
    }));

  it('a restore can be run again to its end', async () => {
    const source = await startKeys();
    const others = [cheapKeyFile('old'), cheapKeyFile('new')];
    others.forEach(({ text }, index) => saveFile(text, `key${index}`, source.keystore.folder));
    const zip = join(temporaryFolder(), 'backup.zip');
    await createBackupService({ ...source, keys: source }).create(zip, 'old');

    await throughout(['backup', 'restore', zip], async ({ dataFolder, keyFolder }) => {
      const keys = await startKeys({ dataFolder });
      await createBackupService({ dataFolder, keys }).restore(zip, []);
      expect(await addressesIn(keyFolder)).toEqual([held, ...others].map(({ address }) => address));
    });
  });
});

describe('a disk that keeps other bytes than it was given', () => {
  const env = { FAULT: 'garble', FAULT_STEP: '2' };

  it('does not cost a key its file in a password change', async () => {
    const cli = prepared();
    const result = await cli.run(['account', 'update', held.address], 'old\nnew', {
      env,
      nodeArgs,
    });
    expect([result.status, result.stderr]).toEqual([
      1,
      expect.stringContaining('did not read back'),
    ]);
    expect(contentsOf(cli.keyFolder)).toEqual({ held: held.text });
  });

  it('does not pass for a backup', async () => {
    const cli = prepared();
    const zip = join(temporaryFolder(), 'backup.zip');
    const result = await cli.run(['backup', 'create', zip], 'old', { env, nodeArgs });
    expect([result.status, existsSync(zip)]).toEqual([1, false]);
    expect(await cli.json(['account', 'list'])).toMatchObject([{ backedUp: false }]);
  });
});
