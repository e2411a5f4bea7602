// What a long-time user of the released build has, made by using its command and its app.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Interface, Transaction, Wallet, hexlify, parseEther } from 'ethers';
import { LedgerModel } from '#test/devices/ledger-model';
import { PASSWORD } from '#test/e2e/support/app';
import { post } from '#test/e2e/support/clients';
import { party } from '#test/support/games';
import { cheapKeyFile } from '#test/support/key-files';
import { placeToken } from '#test/support/odd-tokens';
import { until } from '#test/support/world/world';

export const NETWORK = { name: 'Koi chain', explorer: 'https://explorer.example' };
export const LANDLORD = { name: 'Landlord', address: party('landlord').address };
export const WINDOW = [1000, 700];
export const IDLE_MINUTES = 45;
export const ORIGIN = 'https://app.example';
export const VAULT_PASSWORD = 'a password for the vault';
export const PLAN = {
  stakes: [parseEther('7')],
  rules: ['classic'],
  feeBps: 250,
  fillSeconds: 900,
  revealWindow: 7200,
};
const METHOD = 'feedKoi(uint256)';

/** They approve a message only if it counts on from the last, so their storage shows. */
const RULES = `function ApproveTx() { return "Approve"; }
function ApproveSignData(request) {
  var next = Number(storage.get("count")) + 1;
  if (request.messages[0].value.indexOf("number " + next) < 0) return "Reject";
  storage.put("count", String(next));
  return "Approve";
}`;

/** Requests to the app's signer. Without `names`, the call is one that only its selectors explain. */
export async function clefOf(app, from) {
  const url = await until(async () => (await app.call('signerStatus')).addresses.http);
  const data = new Interface([`function ${METHOD}`]).encodeFunctionData(METHOD, [3]);
  const call = { from, to: LANDLORD.address, data, gas: '0x10000', gasPrice: '0x1', nonce: '0x63' };
  return {
    signText: (text) =>
      post(url, 'account_signData', ['text/plain', from, hexlify(Buffer.from(text))]),
    signCall: ({ names = false } = {}) =>
      post(url, 'account_signTransaction', names ? [call, METHOD] : [call]),
  };
}

export async function approve(app, title, pending) {
  const pressing = app.prompt(title).then((prompt) => prompt.locator('.button.primary').click());
  await Promise.all([pending, pressing]);
}

export async function gatherAccounts(town, user) {
  const keyFolder = join(town.folder, 'home/keys');
  mkdirSync(keyFolder, { recursive: true });
  await user.run('account', 'folder', keyFolder);
  await user.run('account', 'import', town.file('key', user.keyFile()), '--label', 'Grandma 红包');

  const old = new Wallet(hexlify(party('old key').key));
  const nameless = { ...JSON.parse(cheapKeyFile(PASSWORD, old).text), address: undefined };
  await user.run('account', 'import', town.file('home/keys/old', JSON.stringify(nameless)));

  const deleted = await user.run('account', 'new');
  await user.run('account', 'delete', deleted.address);
  const words = Wallet.createRandom().mnemonic.phrase;
  const seed = await user.run('account', 'import', town.file('words', words));
  await user.run('account', 'watch', party('neighbour').address, '--label', 'Neighbour');

  const ledger = await new LedgerModel().serve();
  await user
    .run('--ledger-tcp', ledger.endpoint, 'device', 'add', '--ledger')
    .finally(() => ledger.unplug());
  return { keyFolder, words, phraseId: seed.phrase.id, deleted: deleted.address, old: old.address };
}

async function setUpSigner(town, app, { address }, old) {
  await app.call('openVault', { password: VAULT_PASSWORD, remember: false });
  await app.call('rememberPassword', { address, where: 'vault', password: PASSWORD });
  await app.call('rememberPassword', { address: old, where: 'keychain', password: PASSWORD });
  await app.chooseFile(town.file('rules.js', RULES));
  await app.call('chooseRules');
  const sha256 = createHash('sha256').update(RULES).digest('hex');
  await approve(app, 'Let these rules answer for you', app.call('attestRules', sha256));
  await app.call('changeSigner', { on: true, http: true, httpPort: 0, origins: [ORIGIN] });

  const clef = await clefOf(app, address);
  for (const { error } of [await clef.signText('number 1'), await clef.signCall({ names: true })]) {
    if (error) throw new Error(`The released signer refused: ${error.message}`);
  }
}

async function hostOnce(town, app, account) {
  const setup = { account, escrow: town.deployment.escrow, plan: PLAN, port: 0 };
  const starting = app.call('startHosting', setup);
  await app.answer('Host tables', 'Start hosting');
  await app.givePassword('Host tables');
  await starting;
  await app.call('stopHosting');
}

/** Leaves one payment confirmed, and one that `proxy` lost on its way to the node. */
export async function useTheApp(town, user, { proxy, invite, old }) {
  const app = await user.launch();
  const account = { address: user.address };
  await app.call('selectAccount', account);
  await app.call('acceptInvite', invite);
  await app.call('saveContact', LANDLORD);
  await app.call('addToken', await placeToken(town.node));
  await app.call('setIdleLockMinutes', IDLE_MINUTES);
  await hostOnce(town, app, account);
  await setUpSigner(town, app, account, old);

  await app.call('unlockForTime', { account, password: PASSWORD, seconds: 600 });
  const networkId = (await app.call('listNetworks')).current.id;
  const pay = (ether) => {
    const order = { networkId, account, to: LANDLORD.address, amount: parseEther(ether) };
    return approve(app, /Send/, app.call('sendPayment', order));
  };
  // A payment is filed as finished 20 minutes after it is confirmed, so this one is made in the past.
  await app.inMain(() => {
    const now = (globalThis.trueNow = Date.now);
    Date.now = () => now() - 30 * 60_000;
  });
  await pay('1');
  const page = { networkId, account, offset: 0, limit: 1 };
  await until(async () => (await app.call('activity', page)).items[0].status === 'confirmed');
  await app.inMain(() => void (Date.now = globalThis.trueNow));
  const lost = loseTransactions(proxy);
  await pay('2');
  const finished = join(user.dataFolder, 'activity', networkId, 'finished');
  await until(() => existsSync(finished) && readdirSync(finished).length > 0);

  await app.inMain(
    ({ BrowserWindow }, size) =>
      BrowserWindow.getAllWindows()
        .find((window) => window.webContents.getURL().includes('wallet'))
        .setContentSize(...size),
    WINDOW,
  );
  const sizeFile = join(user.dataFolder, 'window.json');
  await until(() => existsSync(sizeFile) && readFileSync(sizeFile, 'utf8').includes(WINDOW[0]));
  await app.quit();
  return { networkId, lostPayment: lost[0] };
}

/** The proxy takes transactions as a node does, and passes none on. Gives the growing list of them. */
export function loseTransactions(proxy) {
  const lost = [];
  proxy.fault = ({ method, params }) => {
    if (method !== 'eth_sendRawTransaction') return undefined;
    const transaction = Transaction.from(params[0]);
    if (!lost.some(({ nonce }) => nonce === transaction.nonce)) lost.push(transaction);
    return { result: transaction.hash };
  };
  return lost;
}
