import { readFileSync } from 'node:fs';
import { Wallet } from 'ethers';
import { describe, expect, it } from 'vitest';
import { draftPhrase } from '#electron/accounts/phrases/phrase-draft';
import {
  PHRASE,
  contentsOf,
  pathOf,
  phraseNode,
  saveFile,
  startKeys,
  typing,
} from '#test/support/keys';

async function withPhrase(content = PHRASE) {
  const keys = await startKeys();
  const { phrase } = await keys.importer.import({ content }, { newPassword: 'pw' });
  const listed = () => keys.manager.accounts().map(({ account }) => account.address);
  return { ...keys, id: phrase.id, wallet: keys.manager.wallet(phrase.url), listed };
}

const usedAt = (paths) => {
  const used = paths.map((path) => phraseNode(path).address);
  return async (address) => used.includes(address);
};

describe('a new phrase', () => {
  it('is stored only once confirmed, and only encrypted', async () => {
    const { phrases, dataFolder } = await startKeys();
    const { words, ask } = draftPhrase(24);
    const right = ask.map((position) => ({
      position,
      word: ` ${words[position - 1].toUpperCase()}`,
    }));
    const create = (confirmation) => phrases.create({ words, confirmation, password: 'pw' });
    await expect(create(right.with(1, { ...right[1], word: 'zzz' }))).rejects.toThrow(
      `word ${ask[1]}`,
    );
    await expect(create([right[0], right[0], right[0]])).rejects.toThrow('Confirm 3');
    expect(contentsOf(dataFolder)).toEqual({});

    const { account } = await create(right);
    expect(account.address).toBe(Wallet.fromPhrase(words.join(' ')).address);
    expect(Object.values(contentsOf(dataFolder)).join()).not.toContain(words.slice(0, 2).join(' '));
  });
});

describe('a stored phrase', () => {
  it('previews any path, and pins it as a plain key file that is listed once', async () => {
    const { wallet, listed } = await withPhrase();
    const { address, path } = phraseNode("m/44'/61'/2'/7");
    const derive = (pin) => wallet.derive('44h/61h/2h/7', { pin }, typing(['no', 'pw']));
    expect(await derive(false)).toMatchObject({ address, path });
    expect(listed()).toEqual([phraseNode().address]);

    await derive(true);
    const text = readFileSync(pathOf(await derive(true)), 'utf8');
    expect(listed()).toEqual([phraseNode().address, address]);
    expect(Object.keys(JSON.parse(text))).toEqual(['address', 'crypto', 'id', 'version']);
    expect((await Wallet.fromEncryptedJson(text, 'pw')).address).toBe(address);
  });

  it('discovers used accounts on all three schemes, across gaps', async () => {
    const { wallet, listed } = await withPhrase();
    const paths = ["m/44'/60'/0'/0/0", "m/44'/60'/0'/0/19", "m/44'/60'/3'/0/0", "m/44'/60'/0'/5"];
    const found = await wallet.selfDerive(usedAt(paths), typing(['pw']));
    expect(found.map(({ path }) => path)).toEqual(paths);
    expect(listed()).toEqual(paths.map((path) => phraseNode(path).address));
  });

  it('gives its xpub', async () => {
    const { phrases, id } = await withPhrase();
    const path = "m/44'/60'/0'";
    expect(await phrases.xpub(id, 'pw')).toEqual({
      path,
      xpub: phraseNode(path).neuter().extendedKey,
    });
  });

  it('changes its password, and is deleted recoverably', async () => {
    const { phrases, id, listed } = await withPhrase();
    await phrases.changePassword(id, 'pw', 'new');
    await expect(phrases.delete(id, 'pw')).rejects.toThrow('wrong password');
    await phrases.delete(id, 'new');
    expect([phrases.wallets().length, listed().length]).toEqual([0, 1]);
    await phrases.recover(id);
    expect(await phrases.reveal(id, 'new')).toMatchObject({ phrase: PHRASE });
  });

  it('arrives in another running Hongbao', async () => {
    const running = await startKeys();
    const { importer } = await startKeys({ dataFolder: running.dataFolder });
    await importer.import({ content: PHRASE }, { newPassword: 'pw' });
    await expect.poll(() => running.phrases.wallets().length).toBe(1);
  });

  it('in a damaged file leaves the key files working', async () => {
    const { dataFolder } = await withPhrase();
    saveFile('{', 'phrases.json', dataFolder);
    const { phrases, manager } = await startKeys({ dataFolder });
    expect([phrases.offReason, manager.accounts().length]).toEqual([
      expect.stringMatching('damaged'),
      1,
    ]);
  });
});

it('an account-level xprv derives only what lies below it', async () => {
  const { phrases, id } = await withPhrase(phraseNode("m/44'/60'/0'").extendedKey);
  const found = await phrases.discover(id, 'pw', usedAt(["m/44'/60'/1'/0/0", "m/44'/60'/0'/2"]));
  expect(found.map(({ path }) => path)).toEqual(["m/44'/60'/0'/2"]);
  await expect(phrases.pin(id, 'pw', "m/44'/60'/1'/0/0")).rejects.toThrow("below m/44'/60'/0'");
});
