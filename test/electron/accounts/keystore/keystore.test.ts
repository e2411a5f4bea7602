import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Wallet, encryptKeystoreJson, verifyMessage } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { temporaryFolder } from '#test/support/folders';
import { contentsOf, pathOf, startKeys, typing } from '#test/support/keys';
import { noVectors, vectorPath } from '#test/support/vectors';

const message = Buffer.from('hello');

async function withAccount() {
  const keys = await startKeys();
  const account = await keys.keystore.create('pw');
  const wallet = keys.keystore.find(account);
  return { ...keys, account, wallet, state: () => wallet.status().state };
}

function record(keystore) {
  const events = [];
  keystore.events.subscribe(({ kind, wallet }) => events.push(`${kind} ${basename(wallet.path)}`));
  return events;
}

function fakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
}

describe('a new key file', () => {
  it("has geth's name, fields and modes", async () => {
    const { keystore, account } = await withAccount();
    const digits = account.address.slice(2).toLowerCase();
    expect(basename(pathOf(account))).toMatch(
      new RegExp(`^UTC--\\d{4}-\\d\\d-\\d\\dT\\d\\d-\\d\\d-\\d\\d\\.\\d{9}Z--${digits}$`),
    );
    const file = JSON.parse(readFileSync(pathOf(account), 'utf8'));
    expect(Object.keys(file)).toEqual(['address', 'crypto', 'id', 'version']);
    expect(file).toMatchObject({ address: digits, crypto: { kdfparams: { n: 4096, r: 8, p: 6 } } });
    if (process.platform === 'win32') return;
    expect(statSync(pathOf(account)).mode & 0o777).toBe(0o600);
    expect(statSync(keystore.folder).mode & 0o777).toBe(0o700);
  });

  it('uses standard scrypt unless told otherwise', async () => {
    const { keystore } = await startKeys({ lightKdf: false });
    const file = JSON.parse(readFileSync(pathOf(await keystore.create('pw')), 'utf8'));
    expect(file.crypto.kdfparams).toMatchObject({ n: 262144, r: 8, p: 1, dklen: 32 });
  });
});

describe('signing', () => {
  it('asks again after a wrong password, and leaves the key locked', async () => {
    const { account, wallet, state } = await withAccount();
    const user = typing(['PW', 'pw']);
    const signature = await wallet.signMessage(account, message, user);
    expect(verifyMessage(message, signature)).toBe(account.address);
    expect(user.problems).toEqual([undefined, expect.stringContaining('wrong password')]);
    expect(state()).toBe('locked');
  });

  it('asks only once if the user keeps the key unlocked, until all is locked', async () => {
    const { keystore, account, wallet } = await withAccount();
    await wallet.signMessage(account, message, typing(['pw'], { keepUnlocked: true }));
    const signature = await wallet.signMessage(account, message, typing([]));
    expect(verifyMessage(message, signature)).toBe(account.address);
    keystore.lockAll();
    await expect(wallet.signMessage(account, message, typing([]))).rejects.toThrow('Cancelled');
  });

  it('reports a damaged file before asking for its password', async () => {
    const { account, wallet } = await withAccount();
    writeFileSync(wallet.path, JSON.stringify({ address: account.address, version: 3 }));
    const user = typing(['pw']);
    await expect(wallet.signMessage(account, message, user)).rejects.toThrow('damaged');
    expect(user.problems).toEqual([]);
  });
});

describe('a timed unlock', () => {
  it.each([
    { first: 10, second: 100, lasts: 100 },
    { first: 100, second: 10, lasts: 10 },
  ])('of $first s, then $second s, ends after $lasts s', async ({ first, second, lasts }) => {
    const { keystore, account, state } = await withAccount();
    fakeClock();
    await keystore.unlock(account, 'pw', first);
    await keystore.unlock(account, 'pw', second);
    const events = record(keystore);
    vi.advanceTimersByTime(lasts * 1000 - 1);
    expect(state()).toBe('ready');
    vi.advanceTimersByTime(1);
    expect(events).toEqual([expect.stringMatching(/^changed/)]);
    expect(state()).toBe('locked');
  });

  it.each([
    [undefined, 10],
    [10, undefined],
  ])('gives way to an indefinite one (%s, then %s)', async (first, second) => {
    const { keystore, account, state } = await withAccount();
    fakeClock();
    await keystore.unlock(account, 'pw', first);
    await keystore.unlock(account, 'pw', second);
    vi.advanceTimersByTime(60_000);
    expect(state()).toBe('ready');
    keystore.lock(account);
    expect(state()).toBe('locked');
  });

  it('counts the time that the computer slept', async () => {
    const { keystore, account, state } = await withAccount();
    fakeClock();
    await keystore.unlock(account, 'pw', 60);
    vi.setSystemTime(Date.now() + 61_000);
    expect(state()).toBe('locked');
  });

  it('is cancelled by a lock that comes while the password is being checked', async () => {
    const { keystore, account, state } = await withAccount();
    const unlocking = keystore.unlock(account, 'pw');
    keystore.lockAll();
    await unlocking;
    expect(state()).toBe('locked');
  });

  it('refuses a wrong password and a negative time', async () => {
    const { keystore, account } = await withAccount();
    await expect(keystore.unlock(account, 'no')).rejects.toMatchObject({ code: 'wrong-password' });
    await expect(keystore.unlock(account, 'pw', -1)).rejects.toThrow('limit');
  });
});

describe('changing a password', () => {
  it('replaces the file in place, and only with the right password', async () => {
    const { keystore, account } = await withAccount();
    const before = contentsOf(keystore.folder);
    await expect(keystore.changePassword(account, 'no', 'new')).rejects.toThrow('wrong password');
    expect(contentsOf(keystore.folder)).toEqual(before);

    await keystore.changePassword(account, 'pw', 'new');
    expect(Object.keys(contentsOf(keystore.folder))).toEqual(Object.keys(before));
    await keystore.unlock(account, 'new');
    await expect(keystore.unlock(account, 'pw')).rejects.toThrow('wrong password');
  });

  it('lets only one of two changes at the same time succeed', async () => {
    const { keystore, account } = await withAccount();
    const tries = ['a', 'b'].map((next) => keystore.changePassword(account, 'pw', next));
    const statuses = (await Promise.allSettled(tries)).map(({ status }) => status);
    expect(statuses.toSorted()).toEqual(['fulfilled', 'rejected']);
    await keystore.unlock(account, statuses[0] === 'fulfilled' ? 'a' : 'b');
  });

  it('keeps the recovery phrase that ethers hid in the file', async () => {
    const { address, privateKey, mnemonic } = Wallet.createRandom();
    const keyFolder = temporaryFolder();
    const account = { address, privateKey, mnemonic: { entropy: mnemonic.entropy } };
    const text = await encryptKeystoreJson(account, 'pw', { scrypt: { N: 16 } });
    writeFileSync(join(keyFolder, 'key'), text);
    await (await startKeys({ keyFolder })).keystore.changePassword({ address }, 'pw', 'new');
    const reopened = await Wallet.fromEncryptedJson(contentsOf(keyFolder).key, 'new');
    expect(reopened.mnemonic.phrase).toBe(mnemonic.phrase);
  });

  it.skipIf(noVectors)('upgrades a version 1 file', async () => {
    const keyFolder = temporaryFolder();
    writeFileSync(join(keyFolder, 'old'), readFileSync(vectorPath('keys/geth-v1.json')));
    const { keystore } = await startKeys({ keyFolder });
    const { account } = keystore.wallets()[0];
    await keystore.changePassword(account, 'g', 'g');
    const reopened = await Wallet.fromEncryptedJson(contentsOf(keyFolder).old, 'g');
    expect(reopened.address).toBe(account.address);
  });
});

describe('the key folder', () => {
  it.skipIf(noVectors)("holds the accounts that geth's scan finds", async () => {
    const { keystore } = await startKeys({ keyFolder: vectorPath('keystore-folder') });
    const names = keystore.wallets().map(({ path }) => basename(path).slice(0, 5));
    expect(names).toEqual(['UTC--', 'aaa', 'zzz']);
    for (const { account } of keystore.wallets()) await keystore.unlock(account, 'foobar');
    expect(keystore.filesWithoutAddress().map(({ path }) => basename(path))).toEqual([
      'no-address',
      'zero',
    ]);
  });

  it('announces a file that is copied in, and locks and drops one that is removed', async () => {
    const { keystore, account } = await withAccount();
    const events = record(keystore);
    for (const name of ['.hidden', 'editor~', 'copy']) {
      cpSync(pathOf(account), join(keystore.folder, name));
    }
    await expect.poll(() => events).toEqual(['arrived copy']);

    const copy = keystore.filesOf(account.address).find(({ path }) => path.endsWith('copy'));
    await copy.unlock('pw');
    rmSync(copy.path);
    await expect.poll(() => events.at(-1)).toBe('dropped copy');
    expect(copy.status().state).toBe('locked');
  });

  it('is noticed when it appears, and again when it is replaced', async () => {
    const { account } = await withAccount();
    const { keystore } = await startKeys();
    for (const name of ['first', 'second']) {
      rmSync(keystore.folder, { recursive: true, force: true });
      mkdirSync(keystore.folder);
      cpSync(pathOf(account), join(keystore.folder, name));
      await expect.poll(() => keystore.wallets().map(({ path }) => basename(path))).toEqual([name]);
    }
  });

  it('shows two files for one address, and makes the user choose', async () => {
    const { keystore, account } = await withAccount();
    cpSync(pathOf(account), join(keystore.folder, 'copy'));
    await expect.poll(() => keystore.wallets().length).toBe(2);
    expect(() => keystore.find({ address: account.address })).toThrow(/Multiple keys.*copy/);
    expect(keystore.find(account).path).toBe(pathOf(account));
  });

  it('can be switched while running, and the choice is remembered', async () => {
    const other = await withAccount();
    const { keystore, dataFolder, account } = await withAccount();
    const events = record(keystore);
    await keystore.useFolder(other.keystore.folder);
    expect(events.map((event) => event.split(' ')[0])).toEqual(['dropped', 'arrived']);

    const accountsOf = (store) => store.wallets().map((wallet) => wallet.account);
    expect(accountsOf((await startKeys({ dataFolder })).keystore)).toEqual([other.account]);
    await keystore.useFolder();
    expect(accountsOf((await startKeys({ dataFolder })).keystore)).toEqual([account]);
  });
});
