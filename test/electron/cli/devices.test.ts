import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Transaction } from 'ethers';
import { describe, expect, it } from 'vitest';
import { HardwarePins } from '#electron/accounts/hardware-pins';
import { builtFile } from '#electron/support/built-files';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { hashTypedData } from '#shared/typed-data';
import { keyAt } from '#test/devices/device-model';
import { LedgerModel } from '#test/devices/ledger-model';
import { TrezorModel } from '#test/devices/trezor-model';
import { runCli } from '#test/support/cli';
import { FIRST, STAKE, serve } from '#test/support/devices';
import { temporaryFolder } from '#test/support/folders';
import { cheapKeyFile, saveFile } from '#test/support/keys';
import { toJson } from '#test/support/signer';

const WATCHER = ['--require', resolve('test/devices/watch-process.cjs')];
const SECOND_PATH = "m/44'/60'/0'/0/1";
const STAKE_JSON = toJson(STAKE);
const lastLine = (text) => text.trimEnd().split('\n').at(-1);

/** A data folder, and the built command under the watcher, with a model as its emulator. */
function workplace(model) {
  const folder = temporaryFolder();
  const emulator = model
    ? [model instanceof LedgerModel ? '--ledger-tcp' : '--trezor-udp', model.endpoint]
    : [];
  let runs = 0;
  const watch = async (start, hide = '') => {
    const report = join(folder, `report-${++runs}.json`);
    const env = { WATCH_REPORT: report, WATCH_ALLOW: model?.endpoint ?? '', WATCH_HIDE: hide };
    return { ...(await start(env)), ...JSON.parse(readFileSync(report, 'utf8')) };
  };
  return {
    folder,
    file: (name, content) => saveFile(content, name, folder),
    hongbao: (args, { hide, input = '' } = {}) =>
      watch(
        (env) =>
          runCli(['--datadir', folder, ...emulator, ...args], { env, input, nodeArgs: WATCHER }),
        hide,
      ),
    node: (script) =>
      watch((env) =>
        spawnSync(process.execPath, [...WATCHER, '-e', script], { env, encoding: 'utf8' }),
      ),
  };
}

describe.each([
  { vendor: 'ledger', create: () => new LedgerModel({ rawMessages: true }) },
  { vendor: 'trezor', create: () => new TrezorModel({ model: 'One' }) },
])('the command line with a $vendor', ({ vendor, create }) => {
  it('signs typed data at a path, pins nothing, and makes no network request', async () => {
    const { hongbao, file, folder } = workplace(await serve(create()));
    const stake = file('stake.json', Buffer.from(`\ufeff${STAKE_JSON}\r\n`, 'utf16le'));
    const flags = [`--${vendor}`, '--path', SECOND_PATH, '--yes', '--json'];
    const result = await hongbao(['sign', 'typed-data', stake, ...flags]);

    const { address, signingKey } = keyAt(SECOND_PATH);
    const { digest, messageHash } = hashTypedData(STAKE);
    expect(result).toMatchObject({ status: 0, attempts: [], keptFetch: true });
    expect(JSON.parse(result.stdout)).toEqual({
      address,
      signature: signingKey.sign(digest).serialized,
    });
    expect(result.loaded.filter((name) => name.endsWith('.vendor'))).toEqual([`${vendor}.vendor`]);
    expect(result.stderr).toContain(messageHash);
    expect(await new HardwarePins(folder).all()).toEqual([]);
  });

  it('pins an account, signs with it by address, and fails on a rejection', async () => {
    const model = await serve(create());
    const { hongbao } = workplace(model);
    expect((await hongbao(['device', 'add', `--${vendor}`])).stdout).toBe(`Pinned ${FIRST}.\n`);

    const sign = ['sign', 'message', '0x红包', '--from', FIRST.toLowerCase(), '--yes'];
    const stdout = `${keyAt(DEFAULT_PATH).signMessageSync('0x红包')}\n`;
    expect(await hongbao(sign)).toMatchObject({ status: 0, stdout, attempts: [] });
    model.rejectNext();
    const { status, stderr } = await hongbao(sign);
    expect([status, lastLine(stderr)]).toEqual([1, expect.stringMatching(/rejected on the/)]);
  });
});

describe('the command line', () => {
  it('lists, pages, shows and unpins', async () => {
    const model = await serve(new LedgerModel());
    const { hongbao } = workplace(model);
    const json = async (...args) =>
      JSON.parse((await hongbao(['device', ...args, '--json'])).stdout);
    await json('add', '--ledger');
    const { devices, accounts } = await json('list');
    expect(devices).toContainEqual(
      expect.objectContaining({ id: 'emulator', status: { state: 'ready' } }),
    );
    expect(accounts).toMatchObject([{ address: FIRST, path: DEFAULT_PATH }]);
    expect(
      await json('accounts', '--ledger', '--scheme', 'legacy', '--start', '2', '--count', '1'),
    ).toEqual([
      { path: "m/44'/60'/0'/2", address: keyAt("m/44'/60'/0'/2").address, pinned: false },
    ]);
    await json('show', FIRST);
    expect(model.screens).toMatchObject([{ fields: { Address: FIRST } }]);
    await json('remove', FIRST);
    expect((await hongbao(['device', 'show', FIRST])).stderr).toMatch(/is not pinned/);
  });

  it('plays a practice game with a pinned account', async () => {
    const model = await serve(new LedgerModel({ rawMessages: true }));
    const folder = temporaryFolder();
    const pin = { vendor: 'ledger', model: 'Ledger', path: DEFAULT_PATH, address: FIRST };
    await new HardwarePins(folder).add([pin]);
    const flags = ['--datadir', folder, '--ledger-tcp', model.endpoint, '--yes', '--json'];
    const { status, stdout, stderr } = await runCli([
      ...flags,
      'game',
      'play',
      '--practice',
      '--from',
      FIRST,
    ]);
    expect([status, JSON.parse(stdout).verdict]).toEqual([0, 'settled']);
    expect(stderr).toMatch(/switch on “Blind signing” before you stake.*confirm there/s);
    expect(model.screens).toMatchObject([
      { title: 'Permit', fields: { owner: FIRST } },
      { title: 'Stake' },
      { title: 'Reveal' },
    ]);
  });

  it('fails in one line, unattended, when a device is missing or a setting is off', async () => {
    const [ledger, trezor] = await Promise.all([
      serve(new LedgerModel()),
      serve(new TrezorModel()),
    ]);
    await trezor.unplug();
    const { hongbao, file } = workplace(ledger);
    const results = await Promise.all([
      hongbao(['sign', 'typed-data', file('stake.json', STAKE_JSON), '--ledger', '--yes']),
      workplace(trezor).hongbao(['sign', 'message', 'hello', '--trezor', '--yes']),
    ]);
    expect(results.map(({ status, stderr }) => [status, lastLine(stderr)])).toEqual([
      [1, expect.stringMatching(/^hongbao: .*Settings and switch on “Raw messages”/)],
      [1, 'hongbao: Connect your Trezor.'],
    ]);
    expect(results[1].loaded).not.toContain('trezor.vendor');
  });

  it('signs with a key file without touching USB or vendor code', async () => {
    const { hongbao, file, folder } = workplace(await serve(new LedgerModel()));
    const key = keyAt(DEFAULT_PATH);
    const keys = temporaryFolder();
    saveFile(cheapKeyFile('secret', key).text, 'key', keys);
    const pin = { vendor: 'ledger', model: 'Ledger', path: SECOND_PATH };
    await new HardwarePins(folder).add([{ ...pin, address: keyAt(SECOND_PATH).address }]);
    const flags = ['--keystore', keys, '--password', file('password', 'secret\n'), '--yes'];
    expect(await hongbao(['sign', 'message', 'hello', '--from', FIRST, ...flags])).toMatchObject({
      stdout: `${key.signMessageSync('hello')}\n`,
      loaded: [],
    });
  });

  it('says why a backend is off when USB or a vendor’s library is missing', async () => {
    const { hongbao } = workplace(await serve(new TrezorModel()));
    const { status, stdout } = await hongbao(['device', 'list'], {
      hide: 'node-hid,trezor.vendor.cjs',
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/Ledger is off: USB support could not be loaded/);
    expect(stdout).toMatch(/Trezor is off: Trezor’s library could not be loaded/);
    const { stderr } = await hongbao(['sign', 'message', 'hello', '--ledger'], { hide: 'usb' });
    expect(stderr).toMatch(/^hongbao: A Ledger cannot be used here\. USB support/);
  });

  it.each([
    [['sign', 'message', 'hello'], 2, /give --from ADDRESS, --ledger or --trezor/],
    [['sign', 'message', 'hello', '--ledger', '--trezor'], 2, /cannot be used with/],
    [['sign', 'message', 'hello', '--from', '0x12'], 1, /not an address/],
    [['sign', 'message', 'hello', '--ledger', '--path', 'm/x'], 1, /not a derivation path/],
    [['device', 'list', '--ledger-tcp', 'nowhere'], 1, /--ledger-tcp takes HOST:PORT/],
  ])('refuses %j', async (args, status, cause) => {
    const stderr = expect.stringMatching(cause);
    expect(await workplace().hongbao(args)).toMatchObject({ status, stdout: '', stderr });
  });
});

describe('the bundled vendor libraries', () => {
  /** Signs a call to a contract, the request for which both vendors would look the most up. */
  const CALL = {
    to: FIRST,
    data: `0x095ea7b3${'00'.repeat(64)}`,
    chainId: 31337,
    gasPrice: '0x01',
  };

  it.each(['ledger', 'ledger-hid', 'trezor'])('hold no HTTP or TCP client: %s', (name) => {
    const bundle = readFileSync(builtFile(`main/${name}.vendor.cjs`), 'utf8');
    expect(bundle.match(/require\("(node:)?(https?|http2|net|tls|ws)"\)/g)).toBeNull();
  });

  it('are watched by something that does see a request', async () => {
    const { endpoint } = await serve(new LedgerModel());
    const { attempts } = await workplace().node(`
      try { fetch('http://${endpoint}/'); } catch {}
      try { require('node:http').get('http://${endpoint}/').on('error', () => {}); } catch {}`);
    expect(attempts).toEqual([`fetch http://${endpoint}/`, `connect ${endpoint}`]);
  });

  it('leave Ledger’s client offline even with its services switched back on', async () => {
    const { attempts, stdout } = await workplace().node(`
      const { createClient } = require(${JSON.stringify(builtFile('main/ledger.vendor.cjs'))});
      const client = createClient(async () => Buffer.from('6985', 'hex'));
      client.setLoadConfig({});
      const call = '${Transaction.from({ ...CALL, type: 0 }).unsignedSerialized.slice(2)}';
      client.clearSignTransaction("44'/60'/0'/0/0", call, { erc20: true, externalPlugins: true })
        .catch((error) => console.log(error.statusCode.toString(16)));`);
    expect({ attempts, stdout }).toEqual({ attempts: [], stdout: '6985\n' });
  });

  it('leave Connect offline when it looks up a chain and a token', async () => {
    const transaction = { ...CALL, value: '0x00', nonce: '0x00', gasLimit: '0xffff' };
    const { attempts, stdout } = await workplace().node(`
      const { createConnect } = require(${JSON.stringify(builtFile('main/trezor.vendor.cjs'))});
      const events = { subscribe() {} };
      const emulator = { present: false, packets: events, presenceChanged: events };
      const { connect, init } = createConnect({ usb: false, emulator });
      // It has looked the definitions up by the time it asks for a device.
      connect.on('ui-select_device', () => (console.log('no device'), process.exit()));
      init().then(() => connect.ethereumSignTransaction(${JSON.stringify({ path: DEFAULT_PATH, transaction })}));`);
    expect({ attempts, stdout }).toEqual({ attempts: [], stdout: 'no device\n' });
  });
});
