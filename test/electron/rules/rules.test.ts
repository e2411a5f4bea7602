import { appendFileSync, writeFileSync } from 'node:fs';
import { hexlify, parseEther, toQuantity } from 'ethers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openEndpoints } from '#electron/rpc/endpoints';
import { Rules } from '#electron/rules/rules';
import { Vault, vaultPlace } from '#electron/vault/vault';
import { STAKE } from '#test/support/devices';
import { BAZONK, BOB, COW, MAIL, MASTER_PASSWORD, WEEKLY_LIMIT } from '#test/support/signer';
import { ipcClient, payment, startSigner } from '#test/support/signer';

const signText = ({ call }, text, address = COW.address) =>
  call('account_signData', 'data/plain', address, hexlify(Buffer.from(text)));
const pay = ({ call }, ether) =>
  call('account_signTransaction', payment({ value: toQuantity(parseEther(ether)) }));

describe('the bazonk rule', () => {
  it('approves, rejects, or leaves it to the user, and the log says which', async () => {
    const signer = await startSigner({ rules: BAZONK });
    signer.user.answer = false;
    expect(await signer.call('account_list')).toEqual([COW.address.toLowerCase()]);
    expect(await signText(signer, '  bazonk baz gaz\n')).toBe(
      COW.signMessageSync('  bazonk baz gaz\n'),
    );
    await expect(signText(signer, '  bonk baz gaz\n')).rejects.toThrow('request denied');
    expect(signer.user).toMatchObject({ asked: [], timesAskedForPassword: 0 });
    await expect(signText(signer, 'bazonk', BOB)).rejects.toThrow('request denied');
    expect(await signer.logged()).toMatchObject([
      { outcome: 'answered', decidedBy: 'rule' },
      { outcome: 'signed', decidedBy: 'rule', unlockedBy: 'vault' },
      { outcome: 'rejected', decidedBy: 'rule' },
      { outcome: 'rejected', decidedBy: 'person' },
    ]);
  });

  it('stops deciding the moment that its file changes', async () => {
    const signer = await startSigner({ rules: BAZONK });
    signer.user.answer = false;
    await signText(signer, 'bazonk');
    appendFileSync(signer.rulesFile, '\n');
    await expect(signText(signer, 'bazonk')).rejects.toThrow('request denied');
    expect(signer.notices).toEqual([expect.stringMatching(/^Rules are off.*has changed/)]);
    expect((await signer.rules.status()).offBecause).toContain('has changed');
  });

  it('needs a typed password again once the vault’s is removed', async () => {
    const signer = await startSigner({ rules: BAZONK });
    await signText(signer, 'bazonk');
    await signer.vault.credentials.delete(COW.address);
    await signText(signer, 'bazonk');
    expect(signer.user.timesAskedForPassword).toBe(1);
  });

  it('leaves no key that the vault opened unlocked once the endpoints close', async () => {
    const signer = await startSigner({ rules: BAZONK });
    const wallet = signer.keys.keystore.find({ address: COW.address });
    await signText(signer, 'bazonk');
    expect(wallet.status().state).toBe('ready');
    await signer.close();
    expect(wallet.status().state).toBe('locked');
  });

  it('runs the same when saved by Notepad', async () => {
    const signer = await startSigner({
      rules: Buffer.from(`\ufeff${BAZONK.replaceAll('\n', '\r\n')}`, 'utf16le'),
    });
    await signText(signer, 'bazonk');
    expect(signer.user.asked).toEqual([]);
  });
});

describe('the weekly limit', () => {
  it('cannot be passed by requests made together, even through two signers on one vault', async () => {
    const first = await startSigner({ rules: WEEKLY_LIMIT });
    first.user.answer = false;
    const vault = await Vault.open(vaultPlace(first.folder), MASTER_PASSWORD);
    const rules = new Rules(first.rulesFile, vault, () => {});
    const endpoints = await openEndpoints(
      { ...first.desk, rules: () => rules },
      { ipcPath: `${first.addresses.ipc}2` },
    );
    onTestFinished(() => Promise.all([endpoints.close(), rules.close()]));
    const second = await ipcClient(endpoints.addresses.ipc);

    const payments = await Promise.allSettled(
      Array.from({ length: 12 }, (_, index) => pay(index % 2 ? first : second, '0.3')),
    );
    expect(payments.filter(({ status }) => status === 'fulfilled')).toHaveLength(3);
    expect(first.user.asked).toHaveLength(9);
    expect(JSON.parse(await vault.ruleStorage.get('txs'))).toMatchObject(
      Array(3).fill({ value: '300000000000000000' }),
    );
  });

  it('counts what a person approves, and is not held up while they think', async () => {
    const signer = await startSigner({ rules: WEEKLY_LIMIT });
    signer.user.answer = async () => Boolean(await pay(signer, '0.1'));
    await pay(signer, '5');
    signer.user.answer = false;
    await expect(pay(signer, '0.1')).rejects.toThrow('request denied');
    expect(signer.notices).toContain(
      'ApproveTx says: Spent 5100000000000000000 and asked for 100000000000000000',
    );
    expect(signer.notices).toContainEqual(expect.stringContaining('returned "Nope"'));
  });

  it('withholds a signature that it could not count', async () => {
    const signer = await startSigner({
      rules: `${WEEKLY_LIMIT}; function OnApprovedTx() { throw "oops" }`,
    });
    await expect(pay(signer, '0.1')).rejects.toThrow('The rule OnApprovedTx failed.');
    expect((await signer.logged()).at(-1).outcome).toBe('failed');
  });

  it('refuses, rather than starting from nothing, when its storage is damaged', async () => {
    const signer = await startSigner({ rules: WEEKLY_LIMIT });
    await pay(signer, '0.9');
    writeFileSync(signer.vault.ruleStorage.path, '{"txs":{"iv":"AAAAAAAAAAAAAAAA","c":"AAAA"}}');
    await expect(pay(signer, '0.9')).rejects.toThrow('internal error');
    expect(signer.notices.at(-1)).toContain('jsstorage.json is damaged');
  });
});

describe('a rule that goes wrong', () => {
  const rules = `function ApproveSignData(request) {
    var text = request.messages[0].value, kept = [];
    if (/loop$/.test(text)) for (;;);
    if (/built-in$/.test(text)) for (var long = "a".repeat(1e7); ; ) long.indexOf("b");
    if (/memory$/.test(text)) for (;;) kept.push(new ArrayBuffer(1e7));
    if (/storage$/.test(text)) storage.put("all", "a".repeat(2e6));
    if (/throw$/.test(text)) undefinedFunction();
    return /list$/.test(text) ? ["Approve"] : "Approve";
  }`;

  it('is stopped at its limits, signs nothing, and holds up no one else', async () => {
    const signer = await startSigner({ rules });
    const stuck = signText(signer, 'built-in').catch((error) => error.message);
    expect(await Promise.race([stuck, signer.call('account_version')])).toBe('6.1.0');
    expect(await stuck).toContain('limit of 1000 ms');
    await expect(signText(signer, 'loop')).rejects.toThrow('limit of 1000 ms');
    await expect(signText(signer, 'memory')).rejects.toThrow(/limit of (memory|1000 ms)/);
    await expect(signText(signer, 'storage')).rejects.toThrow(/limit of (storage|1000 ms)/);
    expect((await signer.logged()).filter(({ outcome }) => outcome === 'refused')).toHaveLength(4);
    expect(await signText(signer, 'fine')).toBe(COW.signMessageSync('fine'));
    expect(signer.user.asked).toEqual([]);
  });

  it('leaves the request to the user if it throws or gives no verdict', async () => {
    const signer = await startSigner({ rules });
    await signText(signer, 'throw');
    await signText(signer, 'list');
    expect(signer.user.asked).toHaveLength(2);
    expect(signer.notices[0]).toMatch(/undefinedFunction.*rules\.js:7/);
  });

  it('is reported if it does not load, or misnames a hook', async () => {
    expect((await startSigner({ rules: 'function (' })).notices[0]).toMatch(
      /Rules are off.*SyntaxError/,
    );
    const { notices, call, user } = await startSigner({
      rules: 'function ApproveNewAccount() { return "Approve" }',
    });
    expect(notices[0]).toContain('ApproveNewAccount, which is no hook');
    user.answer = false;
    await expect(call('account_new')).rejects.toThrow('request denied');
  });
});

describe('rules', () => {
  it('never decide a stake', async () => {
    const { call, user } = await startSigner({
      advanced: true,
      rules: 'const ApproveSignData = () => "Approve"',
    });
    await call('account_signTypedData', COW.address, MAIL);
    expect(user.asked).toEqual([]);
    await call('account_signTypedData', COW.address, STAKE);
    expect(user.asked).toHaveLength(1);
  });

  it('have Clef’s globals and old BigNumber, in a fresh scope for each call', async () => {
    const rules = `
      var calls = 0;
      function OnSignerStartup(event) { storage.Put("__proto__", event.info.extapi_version + "\\0🧧") }
      function ApproveListing(request) {
        var n = new BigNumber("FF", 16);
        console.log(++calls, storage.get("__proto__"), storage.get("unset") === "", request.metadata.scheme);
        console.log(n.add(1).sub(6).mul(2).div(3).round(2), n.greaterThan(254), n.equals(255), n.div(2).floor(), n.shift(19).toString(), new BigNumber("0x10", 16));
        storage.put("__proto__", "");
        return "Approve";
      }`;
    const { call, notices, vault } = await startSigner({ rules });
    await call('account_list');
    await call('account_list');
    expect(notices.slice(0, 3).map((line) => line.replace('ApproveListing says: ', ''))).toEqual([
      '1 6.1.0\0🧧 true ipc',
      '166.67 true true 127 2.55e+21 16',
      '1  true ipc',
    ]);
    expect(await vault.ruleStorage.names()).toEqual([]);
  });
});
