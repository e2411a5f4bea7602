import { createCipheriv, pbkdf2Sync } from 'node:crypto';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Wallet, hexlify, keccak256 } from 'ethers';
import { verifyTranscript } from '#shared/game/verifier';
import { LedgerModel } from '#test/devices/ledger-model';
import { PASSWORD, expect } from '#test/e2e/support/app';
import { startNode } from '#test/support/faulty-node';
import { party } from '#test/support/games';
import { PHRASE, phraseNode } from '#test/support/key-files';
import { until } from '#test/support/world/world';
import { RELEASED, TODAY } from '../support/builds';
import { test } from '../support/town';
import { losses } from './subset';

/** Times, names that hold a time, and ids drawn at random. */
const FRESH = /\.(url|path|name|id|time|[a-z]+At)$/;
/** For results that are random throughout, of which only the fields and types are compared. */
const ALL = /./;
const MAIL = {
  types: {
    EIP712Domain: [{ name: 'name', type: 'string' }],
    Mail: [{ name: 'text', type: 'string' }],
  },
  primaryType: 'Mail',
  domain: { name: 'Post' },
  message: { text: 'hello' },
};

function presaleWallet() {
  const [seed, iv] = [Buffer.from('a presale seed'), Buffer.alloc(16, 7)];
  const cipher = createCipheriv(
    'aes-128-cbc',
    pbkdf2Sync(PASSWORD, PASSWORD, 2000, 16, 'sha256'),
    iv,
  );
  const encseed = Buffer.concat([iv, cipher.update(seed), cipher.final()]).toString('hex');
  return JSON.stringify({ encseed, ethaddr: new Wallet(keccak256(seed)).address.slice(2) });
}

async function tourAccounts(show, town, user) {
  const { address } = user;
  const neighbour = party('neighbour').address;
  await show(['account', 'import', town.file('key', user.keyFile()), '--label', 'Lucky'], FRESH);
  await show(['account', 'watch', neighbour]);
  await show(['account', 'label', neighbour, 'Neighbour']);
  await show(['account', 'import', town.file('words', PHRASE)], FRESH);
  const seed = phraseNode().address;
  await show(['account', 'derive', seed, '--count', '2']);
  await show(['account', 'discover', seed, ...user.node], FRESH);
  await show(['account', 'xpub', seed]);
  await show(['account', 'phrase', 'list'], FRESH);
  for (const action of ['show', 'update', 'delete', 'recover']) {
    await show(['account', 'phrase', action, seed], FRESH);
  }
  await show(['account', 'list'], FRESH);
  await show(['account', 'find', 'Lucky'], FRESH);
  await show(['account', 'update', address], FRESH);
  await show(['account', 'export', address], ALL);
  await show(['account', 'delete', address], FRESH);
  await show(['account', 'deleted'], FRESH);
  await show(['account', 'recover', address], FRESH);
  await show(['account', 'unwatch', neighbour]);
  await show(['account', 'folder']);
  await show(['sign', 'message', 'hello', '--from', address]);
  await show(['sign', 'typed-data', town.file('mail', JSON.stringify(MAIL)), '--from', address]);

  const zip = join(user.dataFolder, 'backup.zip');
  for (const action of ['create', 'check', 'restore']) await show(['backup', action, zip], ALL);
  await show(['wallet', 'import', town.file('presale', presaleWallet())], FRESH);
  await show(['account', 'new'], ALL);
}

/** One transfer that is included, and one that is rejected. */
async function tourTransition(show, town, { address, key }) {
  const block = { currentGasLimit: '1000000', currentNumber: '9', currentTimestamp: '1000' };
  const transfer = { to: party('neighbour').address, value: '0x1', gas: '0x5208', gasPrice: '0x7' };
  const inputs = {
    alloc: { [address]: { balance: '1000000000' } },
    env: { ...block, currentCoinbase: address, currentBaseFee: '7', currentDifficulty: '0x20000' },
    txs: ['0x0', '0x5'].map((nonce) => ({
      ...transfer,
      nonce,
      input: '0x',
      secretKey: hexlify(key),
    })),
  };
  const flags = Object.entries(inputs).flatMap(([part, value]) => [
    `--input.${part}`,
    town.file(part, JSON.stringify(value)),
  ]);
  const outputs = ['alloc', 'result', 'body'].flatMap((part) => [`--output.${part}`, 'stdout']);
  const { result } = await show(['t8n', '--state.fork', 'London', ...flags, ...outputs]);
  expect([result.receipts.length, result.rejected.length]).toEqual([1, 1]);
}

async function tourSigning(show, town, user) {
  user.withKey();
  const { endpoint } = town.ledger;
  const device = (...args) => show(['device', ...args, '--ledger-tcp', endpoint]);
  await device('accounts', '--ledger', '--count', '2');
  const { address } = await device('add', '--ledger');
  await device('list');
  await device('show', address);
  await device('remove', address);

  await show(['signer', 'init']);
  await show(['signer', 'attest', 'ab'.repeat(32)]);
  await show(['signer', 'setpw', user.address]);
  await show(['signer', 'delpw', user.address]);
  await show(['signer', 'audit'], ALL);
  await show(['signer', '--http', '--http.port', '0'], /_http$/, { staysUp: true });
}

async function tourChains(show, town, user) {
  user.withKey();
  await town.setEth(user);
  await show(['network', 'add', town.node.url, '--name', 'Koi chain']);
  await show(['network', 'list', '--check']);
  const deploy = ['deploy', ...user.node, '--from', user.address];
  const { escrow } = await show([...deploy, ...(user.build === TODAY ? ['--first-escrow'] : [])]);
  const hosting = [...user.node, '--escrow', escrow, '--from', user.address, '--port', '0'];
  await show(['serve', ...hosting], /\.(url|invite)$/, { staysUp: true });
  const [, approval] = await town.transactionsOf(user);
  // The gas that a call is given follows from its limit, which is the sender's choice.
  await show(['trace', approval.hash, ...user.node], /\.gas$/);
  await show(deploy, /\.escrow$/);
  await show(['network', 'remove', 'Koi chain']);

  const file = join(user.dataFolder, 'game.txt');
  await show(['game', 'limit', '75']);
  const { id } = await show(['game', 'play', '--practice'], ALL);
  await show(['game', 'export', id, file]);
  await show(['game', 'verify', file, '--on-chain'], ALL);
  const interrupted = user.start(['game', 'play', '--practice'], { answers: ['y'] });
  await interrupted.says('Approve reveal?');
  await until(() =>
    user.liveGames().some(({ transcript }) => verifyTranscript(transcript).game.seats),
  );
  interrupted.child.kill('SIGINT');
  await interrupted.done;
  await show(['game', 'resume'], ALL);
  await show(['game', 'list'], ALL);
}

/** Takes one build on a tour from an empty folder, and leaves the chain as it was. */
async function outputsOf(build, tour, town) {
  const user = town.desk('user', { build, env: { HOME: join(town.folder, 'home') } });
  rmSync(user.dataFolder, { recursive: true, force: true });
  mkdirSync(user.dataFolder);
  const snapshot = await town.node.rpc('evm_snapshot');
  const outputs = [];
  async function show(args, varies = undefined, { staysUp = false } = {}) {
    const command = user.start(args, staysUp ? { answers: ['y', 'y'] } : {});
    const json = await (staysUp ? command.printed().finally(command.kill) : command.result());
    outputs.push({ line: args.join(' '), json, varies });
    return json;
  }
  await tour(show, town, user);
  await town.node.rpc('evm_revert', snapshot);
  return outputs;
}

const TOURS = {
  'accounts and backups': tourAccounts,
  'devices and the signer': tourSigning,
  'networks and games': tourChains,
  'state transitions': tourTransition,
};

for (const [subject, tour] of Object.entries(TOURS)) {
  test(`the commands for ${subject} print all the JSON that they did`, async ({ townOn }) => {
    const town = townOn(await startNode());
    town.ledger = await new LedgerModel().serve();
    town.defer(() => town.ledger.unplug());
    const released = await outputsOf(RELEASED, tour, town);
    const today = await outputsOf(TODAY, tour, town);
    const lost = released.flatMap(({ line, json, varies }, index) =>
      losses(json, today[index].json, varies).map((loss) => `${line}: ${loss}`),
    );
    expect(lost).toEqual([]);
  });
}
