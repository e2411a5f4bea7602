import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wallet, verifyMessage } from 'ethers';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { HardwarePins } from '#electron/accounts/hardware-pins';
import { MAX_ENTRIES } from '#electron/backup/limits';
import { pack, unpack } from '#electron/backup/zip';
import { createBackupService } from '#electron/services/backup';
import { temporaryFolder } from '#test/support/folders';
import { PHRASE, cheapKeyFile, contentsOf, pathOf, phraseNode } from '#test/support/keys';
import { saveFile, startKeys, typing } from '#test/support/keys';
import { rewriteManifest } from '#test/support/zip';

const SECRET = 'an unrevealed secret';
const pin = { vendor: 'ledger', model: 'Nano X', address: phraseNode('m/1').address, path: 'm/1' };
const watched = phraseNode('m/2').address;

async function start(notes = [], others = []) {
  const keys = await startKeys();
  const section = {
    name: 'notes',
    collect: async () => notes,
    check({ content }) {
      if (content === 'bad') throw new Error('Not a note.');
    },
    restore: async (item) =>
      notes.some(({ id }) => id === item.id) ? 'kept' : notes.push(item) && 'added',
  };
  const backups = createBackupService({ ...keys, keys, sections: [...others, section] });
  return { ...keys, backups, notes, zip: join(temporaryFolder(), 'backup.zip') };
}

/** A key under "a", a phrase and its key under "b", some of everything else, backed up under "zip". */
async function backedUp() {
  const home = await start([
    { id: 'over', content: 'history', secret: false },
    { id: 'live', content: SECRET, secret: true },
  ]);
  const account = await home.keystore.create('a');
  await home.importer.import({ content: PHRASE }, { newPassword: 'b', label: 'Savings' });
  await home.importer.import({ content: watched });
  await new HardwarePins(home.dataFolder).add([pin]);
  await home.backups.create(home.zip, 'zip');
  return { ...home, account };
}

const outcomes = (keys) => keys.map(({ outcome }) => outcome);

describe('a backup', () => {
  it('holds the key files as they are, and no secret in the clear', async () => {
    const { zip, keystore } = await backedUp();
    const files = Object.entries(unzipSync(readFileSync(zip)));
    const texts = Object.fromEntries(
      files.map(([name, bytes]) => [name, Buffer.from(bytes).toString()]),
    );
    const keyFiles = Object.entries(contentsOf(keystore.folder));
    expect(keyFiles.map(([name]) => [name, texts[`keystore/${name}`]])).toEqual(keyFiles);
    expect(texts['manifest.json']).toMatch(/Savings[^]*Nano X[^]*history/);
    expect(Object.values(texts).join()).not.toMatch(/unrevealed|test test/);
  });

  it('restores everything onto an empty computer, where the keys then sign', async () => {
    const { zip, account, notes } = await backedUp();
    const fresh = await start();
    const report = await fresh.backups.restore(zip, ['zip']);
    expect(outcomes(report.restored)).toEqual(['added', 'added', 'added']);

    const held = fresh.manager.find({ address: account.address });
    const signature = await held.wallet.signMessage(held.account, Buffer.from('hi'), typing(['a']));
    expect(verifyMessage('hi', signature)).toBe(account.address);
    const [phrase] = await fresh.phrases.list();
    expect(await fresh.phrases.reveal(phrase.id, 'b')).toMatchObject({ phrase: PHRASE });
    expect(await fresh.labels.all()).toEqual({ [phraseNode().address]: 'Savings' });
    expect(await new HardwarePins(fresh.dataFolder).all()).toEqual([pin]);
    expect(await fresh.watchOnly.all()).toEqual([{ address: watched }]);
    expect(fresh.notes).toEqual(notes);
    expect(Object.keys(await fresh.backups.status())).toHaveLength(3);
  });

  it('never overwrites: a newer password, a name, or a file of the same name', async () => {
    const { zip, backups, keystore, labels, account } = await backedUp();
    await keystore.changePassword(account, 'a', 'newer');
    await labels.set(phraseNode().address, 'Renamed');
    const before = contentsOf(keystore.folder);
    expect(outcomes((await backups.restore(zip, ['zip'])).restored)).toEqual([
      'differs',
      'kept',
      'kept',
    ]);
    expect(contentsOf(keystore.folder)).toEqual(before);
    expect(Object.values(await labels.all())).toEqual(['Renamed']);

    await backups.restore(zip, ['zip'], { keepBoth: true });
    expect(contentsOf(keystore.folder)).toMatchObject(before);
    await keystore
      .filesOf(account.address)
      .find(({ url }) => url !== account.url)
      .unlock('a');
  });

  it('restores nothing under a wrong password, and all but secrets under none', async () => {
    const { zip } = await backedUp();
    const fresh = await start();
    await expect(fresh.backups.restore(zip, ['no'])).rejects.toThrow('wrong password');
    expect(contentsOf(fresh.keystore.folder)).toEqual({});
    const { warnings } = await fresh.backups.restore(zip, []);
    expect(warnings).toEqual([expect.stringContaining('no game secrets were restored')]);
    expect([fresh.keystore.wallets().length, fresh.notes.map(({ id }) => id)]).toEqual([
      2,
      ['over'],
    ]);
  });

  it('says which keys a check really decrypted', async () => {
    const { zip, backups } = await backedUp();
    const check = async (...args) => outcomes((await backups.check(zip, ...args)).checked);
    expect(await check(['b', 'zip'])).toEqual(['not-decrypted', 'decrypted', 'decrypted']);
    const typed = ['no', 'a', undefined, undefined];
    const askPassword = async () => typed.shift();
    expect(await check(['zip'], { askPassword })).toEqual([
      'decrypted',
      'not-decrypted',
      'not-decrypted',
    ]);
  });

  it('covers an account until its password changes, whoever changes it', async () => {
    const { backups, keystore, account, zip } = await backedUp();
    const isBackedUp = async ({ url }) => url in (await backups.status());
    const later = await keystore.create('c');
    expect([await isBackedUp(account), await isBackedUp(later)]).toEqual([true, false]);
    await keystore.changePassword(account, 'a', 'b');
    expect(await isBackedUp(account)).toBe(false);

    await backups.create(zip, 'zip', { overwrite: true });
    expect(await isBackedUp(later)).toBe(true);
    const wallet = await Wallet.fromEncryptedJson(readFileSync(pathOf(later), 'utf8'), 'c');
    writeFileSync(pathOf(later), cheapKeyFile('d', wallet).text);
    await expect.poll(() => isBackedUp(later)).toBe(false);
  });

  it('makes odd key files usable, and names what it leaves out', async () => {
    const { backups, keystore, zip } = await start([{ id: 'x', content: 'bad', secret: false }]);
    const key = cheapKeyFile('pw');
    saveFile(Buffer.from(`\ufeff${key.text}`, 'utf16le'), 'my key', keystore.folder);
    saveFile(
      JSON.stringify({ address: key.address, private: key.privateKey }),
      'bare',
      keystore.folder,
    );
    const { warnings } = await backups.create(zip, 'pw');
    expect(warnings).toEqual([expect.stringContaining('bare'), expect.stringContaining('notes x')]);
    const keys = [...unpack(readFileSync(zip))].filter(([name]) => name.startsWith('keystore/'));
    expect(keys).toEqual([[expect.stringContaining('UTC--'), key.text]]);
  });

  it('gives each key a name that every system can unzip, and warns of one that geth refuses', async () => {
    const { backups, keystore, zip } = await start();
    for (const name of ['Key', 'kEY', 'nul.json'])
      saveFile(cheapKeyFile('pw').text, name, keystore.folder);
    const odd = cheapKeyFile('pw');
    saveFile(JSON.stringify({ ...JSON.parse(odd.text), id: 1 }), 'odd', keystore.folder);
    const { keys, warnings } = await backups.create(zip, 'pw');
    const names = [...unpack(readFileSync(zip)).keys()].filter((name) =>
      name.startsWith('keystore/'),
    );
    expect([keys, names.filter((name) => name.includes('UTC--')).length]).toEqual([4, 2]);
    expect(warnings).toEqual([
      expect.stringContaining(`geth cannot open the file of ${odd.address}`),
    ]);
  });

  it('is made though some of what it should hold cannot be read', async () => {
    const failing = { name: 'failing', collect: () => Promise.reject(new Error('No.')) };
    const { backups, keystore, dataFolder, zip } = await start([], [failing]);
    await keystore.create('pw');
    saveFile(
      JSON.stringify({ ...JSON.parse(cheapKeyFile('pw').text), address: undefined }),
      'foundry',
      keystore.folder,
    );
    saveFile('{', 'phrases.json', dataFolder);
    expect(await backups.create(zip, 'pw')).toMatchObject({
      keys: 1,
      warnings: ['foundry', 'failing', 'the recovery phrases'].map((part) =>
        expect.stringContaining(part),
      ),
    });
  });

  it('restores two copies of one account, and one whose file here is damaged', async () => {
    const [old, fresh] = [await start(), await start()];
    const key = cheapKeyFile('a');
    saveFile(key.text, 'first', old.keystore.folder);
    saveFile(cheapKeyFile('b', key).text, 'second', old.keystore.folder);
    await old.backups.create(old.zip, 'zip');
    const damaged = JSON.stringify({ address: key.address, crypto: {}, version: 3 });
    saveFile(damaged, 'first', fresh.keystore.folder);
    expect(outcomes((await fresh.backups.restore(old.zip, ['zip'])).restored)).toEqual([
      'added',
      'added',
    ]);
    expect(contentsOf(fresh.keystore.folder).first).toBe(damaged);
  });

  it('does not add a phrase that is here under a newer password', async () => {
    const { zip, backups, phrases } = await backedUp();
    const [{ id }] = await phrases.list();
    await phrases.changePassword(id, 'b', 'newer');
    const { restored } = await backups.restore(zip, ['zip']);
    expect([restored.at(-1).outcome, await phrases.records()]).toMatchObject(['differs', [{ id }]]);
  });

  it('stops when told to, and skips with a warning what it cannot read', async () => {
    const { zip } = await backedUp();
    const fresh = await start();
    const signal = AbortSignal.abort(new Error('Stop.'));
    await expect(fresh.backups.check(zip, ['zip'], { signal })).rejects.toThrow('Stop.');
    await expect(fresh.backups.restore(zip, [], { signal })).rejects.toThrow('Stop.');
    expect(contentsOf(fresh.keystore.folder)).toEqual({});

    rewriteManifest(zip, ({ items }) => ({
      keys: [],
      items: [...items, { section: 'later', id: '', content: '' }],
    }));
    await expect(fresh.backups.restore(zip, [], { signal })).rejects.toThrow('Stop.');
    expect(fresh.notes).toEqual([]);
    expect((await fresh.backups.restore(zip, [])).warnings).toContain(
      'This Hongbao cannot read the backup’s later.',
    );
  });

  it('is never empty, and never takes the place of another file', async () => {
    const { backups, keystore, zip } = await start();
    await expect(backups.create(zip, 'pw')).rejects.toThrow('nothing to back up');
    expect(existsSync(zip)).toBe(false);
    const keyFile = pathOf(await keystore.create('pw'));
    await expect(backups.create(saveFile('mine'), 'pw')).rejects.toThrow('already exists');
    await expect(backups.create(keyFile, 'pw', { overwrite: true })).rejects.toThrow('key folder');
  });
});

describe('a bad backup', () => {
  it('is refused by its cause, with the key folder left as it was', async () => {
    const good = readFileSync((await backedUp()).zip);
    const entries = unzipSync(good);
    const keyName = Object.keys(entries).find((name) => name.startsWith('keystore/'));
    const withEntry = (name, text) => zipSync({ ...entries, [name]: Buffer.from(text) });
    const withManifest = (change) => {
      const files = unpack(good);
      const manifest = JSON.parse(files.get('manifest.json'));
      return pack(files.set('manifest.json', JSON.stringify({ ...manifest, ...change })));
    };
    const { keys, phrases } = JSON.parse(unpack(good).get('manifest.json'));
    const [{ name }] = keys;
    const withKey = (change) => {
      const files = unpack(good);
      const key = { ...JSON.parse(files.get(`keystore/${name}`)), ...change };
      return pack(files.set(`keystore/${name}`, JSON.stringify(key)));
    };
    const inflated = Buffer.from(zipSync({ big: randomBytes(400_000) }));
    inflated.writeUInt32LE(300_000_000, inflated.lastIndexOf('PK\x01\x02') + 24);
    const many = Array.from({ length: MAX_ENTRIES + 1 }, (_, name) => [name, new Uint8Array()]);

    const { backups, dataFolder } = await start();
    for (const [zip, cause] of [
      ['', /empty/],
      [good.subarray(0, good.length / 2), /cut short/],
      [zipSync({ 'photo.jpg': new Uint8Array(9) }), /not a Hongbao backup/],
      [withEntry(keyName, cheapKeyFile('pw').text), /has changed/],
      [withEntry('../outside', 'x'), /outside its folder/],
      [withEntry('keystore\\..\\..\\outside', 'x'), /outside its folder/],
      [withEntry('/outside', 'x'), /outside its folder/],
      [withManifest({ keys: [{ name: '../outside', address: watched }] }), /damaged: keys.0.name/],
      [withManifest({ items: [] }), /changed after it was made/],
      [withManifest({ keys: [{ name, address: watched }] }), /another account's/],
      [withKey({ address: undefined }), /has no address/],
      [withKey({ padding: ' '.repeat(2 ** 18) }), /larger than the limit/],
      [withManifest({ phrases: [{ ...phrases[0], crypto: {} }] }), /a recovery phrase cannot be/],
      [withManifest({ version: 2 }), /newer Hongbao/],
      [inflated, /limit of 256 MiB/],
      [zipSync(Object.fromEntries(many), { level: 0 }), /limit of 50000 files/],
    ]) {
      await expect(backups.restore(saveFile(zip), ['zip'])).rejects.toThrow(cause);
    }
    const badNote = withManifest({ items: [{ section: 'notes', id: '1', content: 'bad' }] });
    await expect(backups.restore(saveFile(badNote), [])).rejects.toThrow('Not a note');
    expect([contentsOf(dataFolder), existsSync(join(dataFolder, 'keystore'))]).toEqual([{}, false]);
  });

  it('fails its check if a key in it decrypts to another account', async () => {
    const { backups, keystore, zip } = await start();
    const file = JSON.parse(cheapKeyFile('pw').text);
    file.Crypto.cipherparams.iv = 'ab'.repeat(16);
    saveFile(JSON.stringify(file), 'key', keystore.folder);
    await backups.create(zip, 'pw');
    await expect(backups.check(zip, ['pw'])).rejects.toThrow('does not match');
  });
});
