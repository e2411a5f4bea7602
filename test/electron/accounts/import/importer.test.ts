import { createCipheriv, createHash, pbkdf2Sync, randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import {
  HDNodeWallet,
  Wallet,
  encryptKeystoreJson,
  getIcapAddress,
  keccak256,
  wordlists,
} from 'ethers';
import { describe, expect, it } from 'vitest';
import { recognise } from '#electron/accounts/import/recognise';
import { temporaryFolder } from '#test/support/folders';
import {
  PHRASE,
  cheapKeyFile,
  contentsOf,
  phraseNode,
  saveFile,
  startKeys,
} from '#test/support/keys';
import { noVectors, vectorCases, vectorPath } from '#test/support/vectors';

const key = cheapKeyFile(' Pass word ');
const fields = JSON.parse(key.text);
const edited = (change) => JSON.stringify({ ...fields, Crypto: { ...fields.Crypto, ...change } });
const costing = (change) => edited({ kdfparams: { ...fields.Crypto.kdfparams, ...change } });

async function addressOf(content, answers = {}, format = undefined) {
  const { importer } = await startKeys();
  const result = await importer.import({ content, format }, { newPassword: 'new', ...answers });
  return result.account.address;
}

describe.skipIf(noVectors)('key files as people have them', () => {
  it.each(vectorCases('keys/cases.json'))('$file', async ({ file, password, address, refuse }) => {
    const { importer, keystore } = await startKeys();
    const content = readFileSync(vectorPath(`keys/${file}`));
    const importing = importer.import({ content }, { password, newPassword: 'new' });
    if (refuse) {
      await expect(importing).rejects.toThrow(refuse);
      expect(contentsOf(keystore.folder)).toEqual({});
    } else {
      expect((await importing).account.address).toBe(address);
      await keystore.unlock({ address }, 'new');
    }
  });

  it("opens MyEtherWallet's bare key, of 132 or 128 characters", async () => {
    const file = JSON.parse(readFileSync(vectorPath('keys/etherwallet-locked.json'), 'utf8'));
    for (const text of [file.private, file.private.slice(0, 128)]) {
      expect((await addressOf(text, { password: 'testtest' })).toLowerCase()).toBe(file.address);
    }
    await expect(addressOf(file.private, { password: 'no' })).rejects.toThrow('wrong password');
  });
});

// The answers are ethereumjs-wallet's test data.
describe('brain wallets', () => {
  const sealed = 'qhah1VeT0RgTvff1UKrUrxtFViiQuki16dd353d59888c25';
  it.each([
    [
      'kryptokit',
      'dBWfH8QZSGbg1sAYHLBhqE5R8VGAoM7',
      {},
      '3611981ad2d6fc1d7579d6ce4c6bc37e272c369c',
    ],
    [
      'kryptokit',
      `#${sealed}`,
      { password: 'testtest' },
      '3c753e27834db67329d1ec1fab67970ec1e27112',
    ],
    ['ethercamp', 'ethercamp123\r\n', {}, '182b6ca390224c455f11b6337d74119305014ed4'],
    [
      'quorum',
      'testtesttest',
      { userId: 'ethereumjs-wallet' },
      '1b86ccc22e8f137f204a41a23033541242a48815',
    ],
  ])('opens %s by name, with a warning', async (format, content, answers, digits) => {
    expect((await addressOf(content, answers, format)).toLowerCase()).toBe(`0x${digits}`);
    expect(recognise({ content, format }).warnings).toEqual([expect.stringContaining('guessable')]);
  });

  it('refuses a wrong KryptoKit password, and Quorum without its user id', async () => {
    await expect(addressOf(sealed, { password: 'no' }, 'kryptokit')).rejects.toThrow(
      'wrong password',
    );
    await expect(addressOf('testtesttest', {}, 'quorum')).rejects.toThrow('user id');
  });
});

describe('the same account, however it was saved', () => {
  const pretty = JSON.stringify(fields, null, 2);
  const words = PHRASE.split(' ');
  const savings = {
    'with a BOM': (text) => Buffer.from(`\ufeff${text}`),
    'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'as big-endian UTF-16 with no BOM': (text) => Buffer.from(text, 'utf16le').swap16(),
    'with CRLF and blank lines': (text) => `\r\n${text.replaceAll('\n', '\r\n')}\r\n\r\n`,
    'in a code fence': (text) => `\`\`\`text\n${text}\n\`\`\`\n`,
    'in capitals': (text) => text.toUpperCase(),
    'as a JSON string': (text) => JSON.stringify(text),
  };
  it.each(Object.entries(savings))('%s', async (_name, save) => {
    const opened = await recognise({ content: save(pretty) }).open({ password: ' Pass word ' });
    expect(opened.key.address).toBe(key.address);
    expect(recognise({ content: save(key.privateKey) }).address).toBe(key.address);
    expect(recognise({ content: save(words.join('\n')) }).open({}).seed.phrase).toBe(PHRASE);
  });

  it('reads a numbered phrase in the order of its numbers', () => {
    const { phrase } = HDNodeWallet.fromPhrase(
      'legal winner thank year wave sausage worth useful legal winner thank yellow',
    ).mnemonic;
    const all = phrase.split(' ');
    const rows = all
      .slice(0, 6)
      .map((word, row) => `${row + 1}. ${word},  ${row + 7}) ${all[row + 6]}`);
    expect(recognise({ content: rows.join('\n') }).open({}).seed.phrase).toBe(phrase);
  });

  it.each(['es', 'ja', 'zh_cn'])('reads a phrase in %s', async (language) => {
    const wallet = HDNodeWallet.createRandom('', undefined, wordlists[language]);
    expect(await addressOf(wallet.mnemonic.phrase.normalize('NFC'))).toBe(wallet.address);
  });

  it("keeps a password's and a passphrase's own case and spaces", async () => {
    for (const password of ['Pass word', ' pass word ']) {
      await expect(addressOf(key.text, { password })).rejects.toThrow('wrong password');
    }
    const passphrase = ' Café ';
    expect(await addressOf(PHRASE, { passphrase })).toBe(phraseNode(undefined, passphrase).address);
  });
});

describe('other formats', () => {
  it('opens a presale wallet of any length', async () => {
    const [seed, iv] = [randomBytes(700), randomBytes(16)];
    const cipher = createCipheriv('aes-128-cbc', pbkdf2Sync('é', 'é', 2000, 16, 'sha256'), iv);
    const encseed = Buffer.concat([iv, cipher.update(seed), cipher.final()]).toString('hex');
    const { address } = new Wallet(keccak256(seed));
    const content = JSON.stringify({ encseed, ethaddr: address.slice(2) });
    expect(await addressOf(content, { password: 'é' })).toBe(address);
  });

  it("opens MyEtherWallet's plain privKey", async () => {
    expect(await addressOf(JSON.stringify({ privKey: key.privateKey.slice(2) }))).toBe(key.address);
  });

  it.each(['m', "m/44'/60'/0'", "m/44'/60'/0'/0", "m/44'/60'/0'/0/0"])(
    'finds the first account of the xprv at %s',
    async (path) => {
      expect(await addressOf(phraseNode(path).extendedKey)).toBe(phraseNode().address);
    },
  );

  it('keeps the phrase of an ethers file, and the name in a Parity one', async () => {
    const { importer, phrases, labels } = await startKeys();
    const { address, privateKey, mnemonic, path } = phraseNode("m/44'/60'/0'/0/3");
    const account = { address, privateKey, mnemonic: { entropy: mnemonic.entropy, path } };
    const file = JSON.parse(await encryptKeystoreJson(account, 'pw', { scrypt: { N: 16 } }));
    const content = JSON.stringify({ ...file, name: 'Savings' });
    const result = await importer.import({ content }, { password: 'pw' });
    expect(result.account).toMatchObject({ address, path });
    expect(await phrases.reveal(result.phrase.id, 'pw')).toMatchObject({ phrase: PHRASE });
    expect(await labels.all()).toEqual({ [address]: 'Savings' });
  });

  it('only watches an address or a public key', () => {
    const { address, signingKey } = phraseNode();
    const { publicKey, compressedPublicKey } = signingKey;
    const forms = [address.toLowerCase(), getIcapAddress(address), publicKey, publicKey.slice(4)];
    for (const content of [...forms, compressedPublicKey]) {
      expect(recognise({ content })).toMatchObject({ address, needs: [] });
    }
  });
});

describe('bad input, before any password is asked for', () => {
  const xprv = phraseNode('m').extendedKey;
  const typo = xprv.slice(0, 60) + (xprv[60] === 'a' ? 'b' : 'a') + xprv.slice(61);
  it.each([
    ['nothing', ' \n', /empty/],
    ['a file cut short', key.text.slice(0, 200), /damaged/],
    ['a missing MAC', edited({ mac: undefined }), /damaged: crypto.mac/],
    ['deep nesting', `{"crypto":${'{"a":'.repeat(30_000)}1${'}'.repeat(30_001)}`, /damaged/],
    ['version 2', JSON.stringify({ ...fields, version: 2 }), /Version 2.*unsupported/],
    ['lightwallet', '{"encSeed":{"encStr":"x"},"version":3}', /lightwallet.*unsupported/],
    ['another cipher', edited({ cipher: 'aes-256-gcm' }), /cipher is unsupported/],
    ['a short dklen', costing({ dklen: 16 }), /dklen/],
    ['too much memory', costing({ n: 2 ** 21 }), /limit of 1 GiB/],
    ['too much work', costing({ n: 2 ** 18, p: 100 }), /limit/],
    ['too many rounds', edited({ kdf: 'pbkdf2', kdfparams: { c: 1e9, salt: '' } }), /limit/],
    ['too large a file', 'a'.repeat(300_000), /limit of 256 KiB/],
    ['a key with a digit missing', key.privateKey.slice(0, -1), /63 hex digits/],
    ['the key zero', '0'.repeat(64), /no valid private key/],
    ['an unknown word', PHRASE.replace('junk', 'junck'), /^Word 12 /],
    ['a wrong word', PHRASE.replace('junk', 'test'), /checksum/],
    ['a missing word', PHRASE.slice(5), /11 words/],
    ['a typo in an xprv', typo, /checksum/],
    ['a typo in an address', phraseNode().address.replace('F', 'f'), /checksum/],
    ['noise', createHash('sha512').update('noise').digest(), /damaged|unsupported/],
    ['prose', 'Dear Sir or Madam', /unsupported/],
  ])('names the cause for %s', async (_name, content, cause) => {
    const { importer } = await startKeys();
    await expect(importer.inspect({ content })).rejects.toThrow(cause);
  });

  it('refuses an answer that it would have to ignore', async () => {
    await expect(addressOf(key.privateKey, { passphrase: 'x' })).rejects.toThrow('passphrase');
    await expect(addressOf(key.privateKey, { path: 'm/0' })).rejects.toThrow('path');
  });
});

describe('importing twice', () => {
  it('says so and changes nothing, unless both are to be kept', async () => {
    const { importer, keystore } = await startKeys();
    const input = { content: key.privateKey };
    const both = ['a', 'b'].map((newPassword) => importer.import(input, { newPassword }));
    expect((await Promise.all(both)).map(({ added }) => added).sort()).toEqual([false, true]);

    const before = contentsOf(keystore.folder);
    expect(await importer.inspect({ content: key.text })).toMatchObject({ alreadyHere: true });
    expect(await importer.import(input, { newPassword: 'c' })).toMatchObject({ added: false });
    expect(contentsOf(keystore.folder)).toEqual(before);
    const { account } = await importer.import(input, { newPassword: 'c', keepBoth: true });
    await keystore.unlock(account, 'c');
    expect(contentsOf(keystore.folder)).toMatchObject(before);
  });

  it('does not count a damaged file as holding the account', async () => {
    const keyFolder = temporaryFolder();
    saveFile(edited({ ciphertext: '' }), 'broken', keyFolder);
    const { importer } = await startKeys({ keyFolder });
    const result = await importer.import({ content: key.privateKey }, { newPassword: 'pw' });
    expect(result.added).toBe(true);
  });

  it('offers a file that only lacks its address until it has been imported', async () => {
    const keyFolder = temporaryFolder();
    const path = saveFile(JSON.stringify({ ...fields, address: undefined }), 'foundry', keyFolder);
    const { importer } = await startKeys({ keyFolder });
    expect(await importer.offers()).toEqual([path]);
    await importer.import({ content: readFileSync(path) }, { password: ' Pass word ' });
    expect(await importer.offers()).toEqual([]);
  });
});
