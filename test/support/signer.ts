import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Wallet, id, toBeHex } from 'ethers';
import { onTestFinished } from 'vitest';
import { recentRequests } from '#electron/audit/reading';
import { openEndpoints } from '#electron/rpc/endpoints';
import { Selectors } from '#electron/rpc/selectors';
import { ipcPathIn } from '#electron/rpc/transport/ipc';
import { Rules } from '#electron/rules/rules';
import { Outbox } from '#electron/sending/outbox';
import { Sender } from '#electron/sending/sender';
import { createSigningServices } from '#electron/services/signing';
import { childController, untilAborted } from '#electron/support/abort';
import { Vault, vaultPlace } from '#electron/vault/vault';
import { temporaryFolder } from './folders';
import { cheapKeyFile, saveFile, startKeys } from './keys';

/** The key of EIP-712's own example. */
export const COW = new Wallet(id('cow'));
export const BOB = '0xbBbBBBBbbBBBbbbBbbBbbbbBBbBbbbbBbBbbBBbB';
export const PASSWORD = 'the cow’s password';
export const MASTER_PASSWORD = 'a master password';
export const CHEAP = { kdf: { name: 'scrypt', n: 16, r: 8, p: 1 }, cipher: 'aes-128-ctr' };

const struct = (fields) => Object.entries(fields).map(([name, type]) => ({ name, type }));

export const MAIL = {
  types: {
    EIP712Domain: struct({
      name: 'string',
      version: 'string',
      chainId: 'uint256',
      verifyingContract: 'address',
    }),
    Person: struct({ name: 'string', wallet: 'address' }),
    Mail: struct({ from: 'Person', to: 'Person', contents: 'string' }),
  },
  primaryType: 'Mail',
  domain: {
    name: 'Ether Mail',
    version: '1',
    chainId: 1,
    verifyingContract: '0xCcCCccccCCCCcCCCCCCcCcCccCcCCCcCcccccccC',
  },
  message: {
    from: { name: 'Cow', wallet: COW.address },
    to: { name: 'Bob', wallet: BOB },
    contents: 'Hello, Bob!',
  },
};

export const payment = (fields = {}) => ({
  ...{ from: COW.address, to: BOB, gas: '0x5208', gasPrice: '0x1', value: '0x1', nonce: '0x0' },
  ...fields,
});

export const blobOf = (word) => toBeHex(word, 32).padEnd(2 + 2 ** 18, '0');

/** Does what the weekly limit in Clef's manual does, with the same calls: under 1 ether a week. */
export const WEEKLY_LIMIT = `
  var window = 7 * 24 * 3600 * 1000;
  var limit = new BigNumber("1e18");
  function wei(text) {
    return text.slice(0, 2) == "0x" ? new BigNumber(text.slice(2), 16) : new BigNumber(text);
  }
  function history() {
    var kept = storage.get("txs");
    return kept == "" ? [] : JSON.parse(kept);
  }
  function ApproveTx(request) {
    var since = new Date().getTime() - window;
    spent = history()
      .filter(function (tx) { return tx.tstamp > since; })
      .reduce(function (total, tx) { return wei(tx.value).plus(total); }, new BigNumber(0));
    console.log("Spent", spent, "and asked for", wei(request.transaction.value).toNumber());
    return spent.plus(wei(request.transaction.value)).lt(limit) ? "Approve" : "Nope";
  }
  function OnApprovedTx(result) {
    var payment = { tstamp: new Date().getTime(), value: wei(result.tx.value) };
    storage.put("txs", JSON.stringify(history().concat([payment])));
  }`;

/** The rule of Clef's tutorial: one account signs what mentions bazonk, and nothing else. */
export const BAZONK = `
  function ApproveListing() { return "Approve" }
  function ApproveSignData(request) {
    if (request.address.toLowerCase() != "${COW.address.toLowerCase()}") return
    return request.messages[0].value.indexOf("bazonk") >= 0 ? "Approve" : "Reject"
  }`;

export const sha256Of = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');

export const toJson = (value) =>
  JSON.stringify(value, (_key, each) => (typeof each === 'bigint' ? String(each) : each));

export const rpcRequest = (method, params = [], id = 1) => ({ jsonrpc: '2.0', id, method, params });

/** A caller on the socket. `call` gives the result, or throws the JSON-RPC error. */
export async function ipcClient(path) {
  const socket = connect(path);
  await once(socket, 'connect');
  onTestFinished(() => void socket.destroy());
  const waiting = new Map();
  const replies = [];
  createInterface({ input: socket })
    .on('error', () => {})
    .on('line', (line) => {
      replies.push(JSON.parse(line));
      waiting.get(replies.at(-1).id)?.(replies.at(-1));
    });
  socket.on('error', () => {});
  const call = async (method, ...params) => {
    const id = waiting.size + 1;
    const replied = new Promise((resolve) => waiting.set(id, resolve));
    socket.write(toJson(rpcRequest(method, params, id)));
    return resultOf(await replied);
  };
  return { socket, replies, call };
}

export function resultOf({ result, error }) {
  if (error) throw Object.assign(new Error(error.message), { code: error.code });
  return result;
}

/** Someone at the prompts, who gives `answer`, or never answers if that is 'never'. */
function scriptedUser() {
  const user = {
    answer: true,
    passwords: [],
    asked: [],
    waiting: new Set(),
    timesAskedForPassword: 0,
    open(request) {
      const ended = childController(request.signal);
      return {
        signal: ended.signal,
        async decide() {
          user.asked.push(request.subject);
          user.waiting.add(request);
          if (user.answer === 'never') await untilAborted(new Promise(() => {}), ended.signal);
          request.choose?.(request.subject.accounts.map(({ address }) => address));
          return typeof user.answer === 'function' ? user.answer(request) : user.answer;
        },
        async askPassword() {
          user.timesAskedForPassword++;
          return { password: user.passwords.shift() ?? PASSWORD, keepUnlocked: false };
        },
        instruct() {},
        close() {
          user.waiting.delete(request);
          ended.abort();
        },
      };
    },
  };
  return user;
}

/** The signer in this process, with the cow's key file, on a socket and on free ports. */
export async function startSigner({
  rules: source,
  advanced = false,
  chain,
  timeoutMs,
  origins = [],
} = {}) {
  const folder = temporaryFolder();
  saveFile(cheapKeyFile(PASSWORD, COW).text, 'cow', join(folder, 'keystore'));
  const keys = await startKeys({ dataFolder: folder });
  const user = scriptedUser();
  const { signer, audit } = createSigningServices({ ...keys, approver: user });

  const notices = [];
  const notice = (_level, text) => notices.push(text);
  const questions = [];
  const approverFor = (question) => (questions.push(question), user);
  const rulesFile = join(folder, 'rules.js');
  let vault, rules;
  if (source !== undefined) {
    vault = await Vault.create(vaultPlace(folder), MASTER_PASSWORD, CHEAP);
    writeFileSync(rulesFile, source);
    await vault.attest(sha256Of(rulesFile));
    await vault.credentials.put(COW.address, PASSWORD);
    rules = new Rules(rulesFile, vault, notice);
    onTestFinished(() => rules.close());
  }

  const network = chain?.network ?? { id: 'main', name: 'Mainnet', chainId: 1n };
  const sender = new Sender(new Outbox(join(folder, 'activity')), signer);
  onTestFinished(() => sender.outbox.watcher.stop());
  const desk = {
    ...{ keys, signer, sender, frontend: { approverFor, notices: notice } },
    selectors: await Selectors.open(join(folder, '4byte-custom.json')),
    venue: async () => ({ network, chain }),
    isAdvanced: () => advanced,
    vault: () => vault,
    rules: () => rules,
  };
  const port = { host: 'localhost', port: 0, vhosts: ['localhost'], origins: () => origins };
  const ipcPath = ipcPathIn(folder, `${id(folder).slice(2, 10)}.ipc`);
  const plan = { audit, timeoutMs, ipcPath, http: port, wallet: port };
  const endpoints = await openEndpoints(desk, plan);
  onTestFinished(() => endpoints.close());
  return {
    ...{ folder, keys, user, notices, questions, vault, rules, rulesFile, audit, desk },
    ...endpoints,
    ...(await ipcClient(ipcPath)),
    logged: async () => (await recentRequests(audit.path, 1000)).reverse(),
  };
}
