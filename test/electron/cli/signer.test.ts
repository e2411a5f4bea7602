import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Transaction, Wallet, ZeroAddress, hexlify, id, verifyMessage } from 'ethers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HardwarePins } from '#electron/accounts/hardware-pins';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { LedgerModel } from '#test/devices/ledger-model';
import { clefFolder } from '#test/support/clef-folder';
import { startCli } from '#test/support/cli';
import { FIRST, serve } from '#test/support/devices';
import { cheapKeyFile, commandLine, saveFile } from '#test/support/keys';
import { BAZONK, BOB, COW, MAIL, MASTER_PASSWORD, PASSWORD } from '#test/support/signer';
import { ipcClient, payment, resultOf, rpcRequest, sha256Of } from '#test/support/signer';

const hex = (text) => hexlify(Buffer.from(text));

function workplace() {
  const cli = commandLine();
  saveFile(cheapKeyFile(PASSWORD, COW).text, 'cow', cli.keyFolder);
  const start = (args, passwords) => {
    const ipcpath = ['--ipcpath', `${id(cli.dataFolder).slice(2, 10)}.ipc`];
    const running = startCli(['signer', ...ipcpath, ...args, ...cli.flags(passwords)]);
    onTestFinished(() => (running.child.kill('SIGKILL'), running.done));
    return running;
  };
  const listen = async (args, passwords) => {
    const running = start([...args, '--json'], passwords);
    await expect.poll(() => running.output.stdout || running.output.stderr).toContain('extapi_ipc');
    const info = JSON.parse(running.output.stdout);
    return { ...running, info, ...(await ipcClient(info.extapi_ipc)) };
  };
  return { ...cli, start, listen };
}

describe('hongbao signer', () => {
  it('follows Clef’s tutorial: init, attest, setpw, then rules that sign unattended', async () => {
    const { run, json, listen, dataFolder } = workplace();
    const rules = saveFile(BAZONK, 'rules.js');
    await json(['signer', 'init'], MASTER_PASSWORD);
    const [, , wrong, absent] = await Promise.all([
      json(['signer', 'attest', `${sha256Of(rules)}  rules.js`], MASTER_PASSWORD),
      json(['signer', 'setpw', COW.address.toLowerCase()], `${MASTER_PASSWORD}\r\n${PASSWORD}\r\n`),
      run(['signer', 'setpw', COW.address], `${MASTER_PASSWORD}\nnot the password`),
      run(['signer', 'setpw', COW.address], MASTER_PASSWORD),
    ]);
    expect(wrong).toMatchObject({ status: 1, stderr: expect.stringContaining('wrong password') });

    expect(absent.stderr).toContain('put it on line 2 of --password');

    const flags = ['--chainid', '4', '--rules', rules, '--http', '--http.port', '0', '--yes'];
    const { call, info, child, output, done } = await listen(flags, MASTER_PASSWORD);
    child.stdin.end();
    expect(info).toMatchObject({ rules: 'on', chainid: '4', extapi_version: '6.1.0' });
    const sign = async (text) => {
      const body = JSON.stringify(
        rpcRequest('account_signData', ['data/plain', COW.address, hex(text)]),
      );
      const headers = { 'content-type': 'application/json' };
      return resultOf(
        await (await fetch(info.extapi_http, { method: 'POST', headers, body })).json(),
      );
    };
    expect(await sign('bazonk')).toBe(COW.signMessageSync('bazonk'));
    await expect(sign('bonk')).rejects.toThrow('request denied');
    // No rule covers it, nobody is at the keyboard, and --yes is not for other programs.
    await expect(call('account_signTransaction', payment())).rejects.toThrow('request denied');

    await json(['signer', 'delpw', COW.address], MASTER_PASSWORD);
    await expect(sign('bazonk')).rejects.toThrow('request denied');
    appendFileSync(rules, ' ');
    await expect(call('account_list')).rejects.toThrow('request denied');
    expect(output.stderr).toMatch(/Rules are off.*has changed/);
    child.kill('SIGTERM');
    expect((await done).status).toBe(0);
    expect(existsSync(info.extapi_ipc)).toBe(false);

    const { requests, problems } = await json(['signer', 'audit']);
    expect(problems).toEqual([]);
    expect(requests.filter(({ outcome }) => outcome === 'signed')).toHaveLength(1);
    const log = join(dataFolder, 'audit.log');
    writeFileSync(log, readFileSync(log, 'utf8').replace('"rejected"', '"signed"'));
    expect(await run(['signer', 'audit'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('it was changed'),
    });
  });

  it('runs on Clef’s own config folder, with Clef’s flags', async () => {
    const { listen } = workplace();
    const rules = saveFile(
      'function ApproveTx(r) { return r.call_info[1].message.includes("ping()") ? "Approve" : "Reject" }',
    );
    const { place } = await clefFolder({
      config: ['ruleset_sha256', sha256Of(rules)],
      credentials: [COW.address, PASSWORD],
    });
    const configdir = place.configFolder;
    const [seed, log] = [join(configdir, 'elsewhere.json'), join(configdir, 'clef.log')];
    renameSync(join(configdir, 'masterseed.json'), seed);
    const selector = id('ping()').slice(0, 10);
    const selectors = saveFile(JSON.stringify({ [selector.slice(2)]: 'ping()' }));
    const { call, info } = await listen(
      [
        ...['--configdir', configdir, '--signersecret', seed, '--rules', rules, '--auditlog', log],
        ...['--4bytedb-custom', selectors, '--advanced', '--nousb', '--suppress-bootwarn'],
        ...['--http', '--http.port', '0', '--http.vhosts', 'signer.test'],
      ],
      MASTER_PASSWORD,
    );
    const { raw } = await call(
      'account_signTransaction',
      payment({ to: ZeroAddress, data: selector }),
    );
    expect(Transaction.from(raw).from).toBe(COW.address);
    expect(readFileSync(log, 'utf8')).toContain('"decidedBy":"rule"');
    const statusAs = async (host) =>
      (await once(get(info.extapi_http, { headers: { host }, agent: false }), 'response'))[0]
        .statusCode;
    expect([await statusAs('signer.test'), await statusAs('localhost')]).toEqual([200, 403]);
  });

  it('asks at the terminal without init, one request at a time, and signs on a Ledger', async () => {
    const { listen, dataFolder } = workplace();
    const ledger = await serve(new LedgerModel({ rawMessages: true }));
    await new HardwarePins(dataFolder).add([
      { vendor: 'ledger', model: 'Nano X', path: DEFAULT_PATH, address: FIRST },
    ]);
    const flags = ['--ledger-tcp', ledger.endpoint, '--rules', saveFile(BAZONK)];
    const killed = await listen(flags);
    killed.child.kill('SIGKILL');
    await killed.done;
    const { call, child, output, info } = await listen(flags);
    expect(info.rules).toBe('off');

    child.stdin.write('2\n');
    expect(await call('account_list')).toEqual([FIRST.toLowerCase()]);
    const messages = ['\x1b[2Jone', 'two'].map((text) =>
      call('account_signData', 'text/plain', COW.address, hex(text)),
    );
    const outcomes = Promise.allSettled(messages);
    await expect.poll(() => output.stderr).toContain('Sign message?');
    expect(output.stderr.match(/Sign a message/g)).toHaveLength(1);
    child.stdin.write('n\nn\n');
    expect(await outcomes).toMatchObject(Array(2).fill({ reason: { message: 'request denied' } }));
    expect(output.stderr).toContain('\\u001b[2Jone');

    child.stdin.write('y\n'.repeat(4));
    expect(
      Transaction.from((await call('account_signTransaction', payment({ from: FIRST }))).raw).from,
    ).toBe(FIRST);
    expect(
      verifyMessage('hi', await call('account_signData', 'text/plain', FIRST, hex('hi'))),
    ).toBe(FIRST);
    expect(await call('account_signTypedData', FIRST, MAIL)).toMatch(/^0x[0-9a-f]{128}1[bc]$/);
    const validated = call('account_signData', 'data/validator', FIRST, {
      address: BOB,
      message: '0x01',
    });
    await expect(validated).rejects.toThrow('not supported');
  });

  it('talks to an external UI with --stdio-ui', async () => {
    const { start, dataFolder } = workplace();
    const { child, done } = start(['--stdio-ui-test']);
    const heard = [];
    const send = (message) => child.stdin.write(`${JSON.stringify(message)}\n`);
    let answers = {};
    createInterface({ input: child.stdout }).on('line', (line) => {
      const { id, method, params } = heard[heard.push(JSON.parse(line)) - 1];
      if (method && id) send({ jsonrpc: '2.0', id, result: answers[method]?.(params[0]) ?? {} });
    });
    const told = (name) => heard.findLast(({ method }) => method === name)?.params[0];
    const ui = async (method, ...params) => {
      const id = `ui-${heard.length}`;
      send(rpcRequest(method, params, id));
      await expect
        .poll(() => heard.some((message) => message.id === id), { interval: 10 })
        .toBe(true);
      return resultOf(heard.find((message) => message.id === id));
    };
    await expect.poll(() => told('ui_onSignerStartup')?.info.intapi_version).toBe('7.0.1');
    expect(told('ui_showInfo').text).toContain('0 of 4 failing');
    const { call } = await ipcClient(told('ui_onSignerStartup').info.extapi_ipc);

    expect(await ui('clef_setChainId', '3')).toBe(await ui('clef_chainId'));
    answers = {
      ui_approveTx: ({ transaction }) => ({
        approved: true,
        transaction: { ...transaction, nonce: '0x4', data: '0x3ccfd60b' },
      }),
      ui_approveListing: () => ({ accounts: [] }),
      ui_onInputRequired: () => ({ text: PASSWORD }),
    };
    const signed = await call('account_signTransaction', payment({ input: '0xd0e30db0' }));
    expect(Transaction.from(signed.raw)).toMatchObject({
      from: COW.address,
      nonce: 4,
      data: '0x3ccfd60b',
      chainId: 3n,
    });
    await expect.poll(() => told('ui_onApprovedTx')).toEqual(signed);
    expect(await call('account_list')).toEqual([]);
    await expect(call('account_new')).rejects.toThrow('request denied');
    answers.ui_onInputRequired = () => ({ text: 'another password' });
    await expect(call('account_signTransaction', payment())).rejects.toThrow(
      'could not decrypt key with given password',
    );

    const raw = new Wallet(id('raw'));
    await expect(ui('clef_importRawKey', raw.privateKey.slice(2), 'short')).rejects.toThrow(
      'password requirements not met',
    );
    await ui('clef_importRawKey', raw.privateKey.slice(2), 'long password');
    expect(
      Wallet.fromEncryptedJsonSync(
        JSON.stringify(await ui('clef_export', raw.address)),
        'long password',
      ).address,
    ).toBe(raw.address);
    const file = cheapKeyFile('old');
    expect((await ui('clef_import', JSON.parse(file.text), 'old', 'long password')).address).toBe(
      file.address.toLowerCase(),
    );
    await ui('clef_new');
    expect(await ui('clef_listAccounts')).toHaveLength(4);
    const [{ url, status }] = await ui('clef_listWallets');
    expect([status, await ui('clef_openWallet', url, 'long password')]).toEqual(['Locked', null]);
    await expect(ui('clef_deriveAccount', url, DEFAULT_PATH)).rejects.toThrow('no seed');

    child.stdin.end();
    expect((await done).status).toBe(0);
    const log = readFileSync(join(dataFolder, 'audit.log'), 'utf8');
    expect(log).toContain('"decidedBy":"external-ui"');
    for (const secret of [raw.privateKey.slice(2), 'long password', PASSWORD])
      expect(log).not.toContain(secret);
  });
});
