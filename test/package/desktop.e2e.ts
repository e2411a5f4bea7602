import * as fs from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { expect, test } from '@playwright/test';
import { Links } from '#electron/link/links';
import { silentLog } from '#electron/support/log';
import { parsePartyInvite } from '#shared/party/invite';
import { DEFAULT_STAKE } from '#shared/party/rules';
import { LedgerModel } from '#test/devices/ledger-model';
import { startDht } from '#test/support/dht';
import { checkFuses } from '../../scripts/packaging/fuses.js';
import { exerciseCommandLine } from './support/command-line';
import { withPackagedApp } from './support/packaged-app';
import { checkout, filesWithTrezorCode, folderOutsideCheckout, run } from './support/programs';

test.skip(process.platform !== 'linux', 'Only the Linux packages are unpacked here.');
test.describe.configure({ mode: 'serial' });

const outside = folderOutsideCheckout();
const installed = (path = '') => outside('app', path);
const MAINTAINER = { DEBFULLNAME: 'Test build', DEBEMAIL: 'test@example.invalid' };
const dist = (args, env = {}) =>
  run(process.execPath, ['scripts/dist.js', ...args], { cwd: checkout, env });

function artifact(ending) {
  const folder = join(checkout, 'dist');
  return join(
    folder,
    fs.readdirSync(folder).find((file) => file.endsWith(ending)),
  );
}

test.beforeAll(async () => {
  await dist(['--test', 'tar.gz', 'deb'], MAINTAINER);
  fs.mkdirSync(installed());
  await run('tar', ['-xzf', artifact('.tar.gz'), '--strip-components=1', '-C', installed()]);
});

test('the unpacked app plays a practice game, and runs no code from its environment', async () => {
  const [intruder, trace] = [outside('intruder.cjs'), outside('intruded')];
  fs.writeFileSync(intruder, `require('node:fs').writeFileSync(${JSON.stringify(trace)}, '');`);
  const env = { ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: `--require "${intruder}"` };
  const ledger = await new LedgerModel().serve();
  const exchange = mock.method(ledger, 'exchange');
  const args = ['--inspect=0', '--ledger-tcp', ledger.endpoint];
  const launch = { dataFolder: outside('data'), args, env };

  await withPackagedApp(installed('hongbao-desktop'), launch, async (app, saidAtStart) => {
    // Encrypting the key takes a worker from inside the archive.
    await app.createAccount();
    await app.getPlayMoney();
    await app.takeSeat();
    await app.answer('Allow a budget', 'Allow budget');
    await app.answer('Stake 10 PKT', 'Approve stake');
    await app.answer('Reveal your secret', 'Approve reveal');
    await app.button('Open the red packet').click();
    await expect(app.page.getByRole('heading', { name: /You (won|lost)/ })).toBeVisible();
    await app.button('Verify on-chain').click();
    await expect(app.page.getByText('says: settled. That matches')).toBeVisible();

    // Without its native half, secp256k1 would silently be slow.
    const loaded = fs.readFileSync(`/proc/${app.process.pid}/maps`, 'utf8');
    expect(loaded).toContain(installed('resources/app.asar.unpacked/node_modules/secp256k1/'));
    // Ledger's bundle was loaded from the archive, or nothing would have greeted the device.
    await expect.poll(() => exchange.mock.callCount()).toBeGreaterThan(0);
    expect(saidAtStart).not.toContain('Debugger listening');
  }).finally(() => ledger.unplug());
  expect(fs.existsSync(trace)).toBe(false);
});

test('it starts the link process from its archive, and a friend reaches its party', async () => {
  const dht = await startDht();
  const friend = new Links({ bootstrap: [dht.bootstrap], assertAllowed() {}, log: silentLog });
  const launch = { dataFolder: outside('party'), args: ['--bootstrap', dht.bootstrap], env: {} };

  await withPackagedApp(installed('hongbao-desktop'), launch, async (app) => {
    const account = { address: await app.createAccount() };
    await app.call('hostParty', { stake: DEFAULT_STAKE, greeting: '', name: 'Mei', account });
    const { invite } = await app.call('party');
    expect(await friend.reach(parsePartyInvite(invite))).toBeGreaterThan(0);
    // The process that holds the keys has none of the DHT's code.
    expect(fs.readFileSync(`/proc/${app.process.pid}/maps`, 'utf8')).not.toContain('udx-native');
    await app.call('leaveParty');
  }).finally(() => friend.stop().then(dht.stop));
});

test('its command line works through a link, and says when there is no Node', async () => {
  const link = outside('hongbao');
  fs.symlinkSync(installed('resources/bin/hongbao'), link);
  await exerciseCommandLine(link, outside('work'));
  await expect(run(link, ['--version'], { env: { PATH: outside() } })).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('needs Node.js'),
  });
});

test("it holds this system's native modules, the notices, and nothing of Trezor's", async () => {
  const modules = installed('resources/app.asar.unpacked/node_modules');
  const natives = ['fs-native-extensions', 'keytar', 'node-hid', 'secp256k1/bindings', 'usb'];
  const load = `for (const name of process.argv.slice(1)) require(name); require('node-hid').devices();`;
  await run(process.execPath, ['-e', load, ...natives], { cwd: modules });
  const binaries = fs.readdirSync(modules, { recursive: true }).filter((f) => f.endsWith('.node'));
  expect(binaries.filter((file) => !file.includes(`linux-${process.arch}/`))).toEqual([]);

  const notices = fs.readFileSync(installed('resources/THIRD-PARTY-NOTICES.txt'), 'utf8');
  const names = [...notices.matchAll(/^={80}\n(\S+)/gm)].map(([, name]) => name);
  const oneOfEachKind = [
    ...['Electron', 'ethers', 'react', 'lucide-react', '@fontsource-variable/inter', 'usb'],
    ...['@openzeppelin/contracts', 'solidity-rlp', '@foundry-rs/anvil', '@ledgerhq/hw-app-eth'],
    ...['hyperdht', 'udx-native', 'sodium-native'],
  ];
  expect(names).toEqual(expect.arrayContaining(oneOfEachKind));
  expect(names.filter((name) => /trezor|vitest|eslint/.test(name))).toEqual([]);
  expect(notices).toContain('--- libusb/COPYING');

  expect(filesWithTrezorCode(join(checkout, 'out'))).toEqual(['main/trezor.vendor.cjs']);
  expect(filesWithTrezorCode(installed())).toEqual([]);
  expect(fs.readdirSync(installed('resources')).filter((name) => /app/.test(name))).toEqual([
    'app.asar',
    'app.asar.unpacked',
  ]);
});

test('the deb holds the same app, with its commands, link handler, icons and udev rules', async () => {
  const root = outside('deb');
  await run('dpkg-deb', ['--extract', artifact('.deb'), root]);
  await run('diff', ['--recursive', installed(), join(root, 'opt/Hongbao')]);
  const { stdout: maintainer } = await run('dpkg-deb', ['--field', artifact('.deb'), 'Maintainer']);
  expect(maintainer.trim()).toBe('Test build <test@example.invalid>');

  const read = (path) => fs.readFileSync(join(root, 'usr', path), 'utf8');
  for (const command of ['hongbao', 'hongbao-desktop']) {
    const target = join(root, fs.readlinkSync(join(root, 'usr/bin', command)));
    expect(fs.statSync(target).mode & 0o777).toBe(0o755);
  }
  const entry = read('share/applications/hongbao-desktop.desktop');
  expect(entry).toContain('Exec=hongbao-desktop %U');
  expect(entry).toContain('MimeType=x-scheme-handler/hongbao;');
  expect(read('share/icons/hicolor/256x256/apps/hongbao-desktop.png')).toContain('PNG');
  expect(read('lib/udev/rules.d/51-hongbao.rules')).toContain('uaccess');
});

test('a fuse that is wrong, or was never decided, is named', async () => {
  await expect(checkFuses(installed('hongbao-desktop'), { runAsNode: true })).rejects.toThrow(
    /runAsNode should be on; enableCookieEncryption has not been decided/,
  );
});

test('a release refuses any runtime but the official one', async () => {
  await expect(dist([], { HONGBAO_ELECTRON: installed('no/electron') })).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('A release needs the official Electron'),
  });
});
