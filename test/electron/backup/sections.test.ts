import { join } from 'node:path';
import { id } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openTableStore, tableFormat } from '#electron/game/host/context';
import { hostingFolder } from '#electron/game/host/hosting-folders';
import { openHostingSetups } from '#electron/game/host/hosting-switch';
import { openKnownHosts } from '#electron/game/player/known-hosts';
import { gameFormat } from '#electron/game/record';
import { gameId } from '#electron/game/store';
import { createBackupService } from '#electron/services/backup';
import { createChainServices } from '#electron/services/chains';
import { openGameStore } from '#electron/services/games';
import { LossLimit, openLossLimit } from '#electron/signing/loss-limit';
import { toTypedData } from '#shared/game/message';
import { encodeMessage, encodeTranscript } from '#shared/game/transcript';
import { knownNetworkOf } from '#shared/known-networks';
import { networkNumbered } from '#shared/network';
import { PRACTICE_NETWORK } from '#shared/practice';
import { temporaryFolder } from '#test/support/folders';
import { honestGame, party } from '#test/support/games';
import { saveFile, startKeys } from '#test/support/keys';
import { openTextOf, rewriteManifest } from '#test/support/zip';

const domain = { chainId: 1n, escrow: party('escrow').address };
const game = honestGame({ domain });
const [account, host] = [game.players[0], game.provider].map(({ address }) => ({ address }));
const transcript = encodeTranscript(domain, [game.offer]);
const network = { ...networkNumbered(1n), rpcUrl: 'http://127.0.0.1:1/' };
const deployment = { escrow: domain.escrow, token: host.address, verifier: host.address };
const table = {
  secret: game.providerSecret,
  transcript,
  fromBlock: 0,
  seated: [],
  startAttempted: false,
};

function played(change = {}, { createdAt = 1, ...outer } = {}) {
  const where = { account, network, deployment, hostUrl: 'ws://127.0.0.1:1/', fromBlock: 0 };
  const signed = { secret: game.secrets[0], stake: encodeMessage(game.stakes[0]) };
  const play = { ...where, ...signed, findings: [], opened: false, ...change };
  const { session, terms } = game;
  return {
    id: gameId(createdAt),
    createdAt,
    transcript,
    session,
    terms,
    verdict: 'incomplete',
    play,
    ...outer,
  };
}

async function wallet(sections = undefined) {
  const keys = await startKeys();
  const { dataFolder } = keys;
  const backups = createBackupService({ dataFolder, keys, sections });
  const { networks } = createChainServices({ dataFolder, log() {} });
  const hosted = hostingFolder(dataFolder, { ...domain, ...host });
  const zip = join(temporaryFolder(), 'backup.zip');
  const stores = { games: openGameStore(dataFolder), tables: openTableStore(hosted), networks };
  return { dataFolder, backups, hosted, zip, ...stores, backUp: () => backups.create(zip, 'pw') };
}

/** A backup that whoever knows its password could make, with any item at all. */
async function forged(name, item) {
  const { zip, backUp } = await wallet([{ name, collect: async () => [item], check() {} }]);
  await backUp();
  return zip;
}
const gameItem = (record, secret = true) => ({
  id: record.id,
  content: gameFormat.serialize(record),
  secret,
});
const tableItem = (record, secret = true) => ({
  id: '',
  content: tableFormat.serialize(record),
  secret,
});
const networkItem = (change) => {
  const content = JSON.stringify({ version: 1, ...network, chainId: '1', ...change });
  return { id: '', content, secret: false };
};

describe('a restored game', () => {
  it('keeps nothing of its network that could mislead the wallet', async () => {
    const claimed = { ...network, id: 'chain-5', playMoney: true, spareUrls: [network.rpcUrl] };
    const record = played({ network: claimed });
    const { backups, games } = await wallet();
    await backups.restore(await forged('games', gameItem(record)), ['pw']);
    const { confirmations } = knownNetworkOf(1n);
    expect(confirmations).toBeGreaterThan(1);
    expect(await games.get(record.id)).toEqual(
      played({ network: { ...networkNumbered(1n), confirmations } }),
    );
  });

  it('is over if it claims the practice network, whose chain no backup holds', async () => {
    const record = played({ network: { ...network, id: PRACTICE_NETWORK.id } });
    const { backups, games } = await wallet();
    await backups.restore(await forged('games', gameItem(record)), ['pw']);
    expect(await games.get(record.id)).toEqual(
      played({ network: PRACTICE_NETWORK, outcome: { kind: 'never-started' } }),
    );
  });
});

describe('a backup’s items', () => {
  const elsewhere = { ...deployment, escrow: host.address };
  it.each([
    ['games', 'a live one in the open', gameItem(played(), false), 'was not encrypted'],
    ['games', 'another name', { ...gameItem(played()), id: gameId(2) }, 'wrong name'],
    ['games', 'another escrow', gameItem(played({ deployment: elsewhere })), 'own transcript'],
    [
      'games',
      'another chain',
      gameItem(played({ network: networkNumbered(5n) })),
      'own transcript',
    ],
    ['games', 'another session', gameItem(played({}, { session: id('') })), 'own transcript'],
    [
      'games',
      'other terms',
      gameItem(played({}, { terms: { ...game.terms, amount: 1n } })),
      'own transcript',
    ],
    [
      'games',
      'a host that is a file',
      gameItem(played({ hostUrl: 'ws+unix:///x' })),
      'host’s address',
    ],
    ['tables', 'one in the open', tableItem(table, false), 'was not encrypted'],
    [
      'tables',
      'another secret',
      tableItem({ ...table, secret: id('') }),
      'not the one in its Offer',
    ],
    ['networks', 'a twin of a chain', networkItem({ id: 'twin' }), 'not that of its chain'],
    [
      'networks',
      'a spare that is a file',
      networkItem({ spareUrls: ['file:///x'] }),
      'node’s address',
    ],
    ['hosts', 'no hosts', { id: 'all', content: '{"version":1}', secret: false }, 'damaged: hosts'],
  ])('refuse it whole, for %s with %s', async (section, _what, item, cause) => {
    const zip = await forged(section, item);
    await expect((await wallet()).backups.check(zip, ['pw'])).rejects.toThrow(cause);
  });

  it('cannot make a network play money, nor have its node swapped without the password', async () => {
    const zip = await forged('networks', networkItem({ playMoney: true }));
    const { backups, networks } = await wallet();
    await backups.restore(zip, ['pw']);
    expect(await networks.get(network.id)).toEqual(network);

    const swapped = { section: 'networks', ...networkItem({ rpcUrl: 'http://127.0.0.1:2/' }) };
    rewriteManifest(zip, () => ({ items: [swapped] }));
    await expect(backups.restore(zip, ['pw'])).rejects.toThrow('changed after it was made');
  });

  it('are encrypted if a node’s address may hold a key, and open if it is a public one', async () => {
    const { networks, zip, backUp } = await wallet();
    const { url } = knownNetworkOf(8453n).endpoints.concat(knownNetworkOf(10n).endpoints)[0];
    await networks.save({ ...network, spareUrls: ['http://127.0.0.1:1/an-api-key'] });
    await networks.save({ ...networkNumbered(8453n), rpcUrl: url });
    await backUp();
    expect(openTextOf(zip)).toContain(url);
    expect(openTextOf(zip)).not.toContain('an-api-key');
  });

  it('leave out a damaged game or table by name, and nothing else', async () => {
    const { dataFolder, hosted, games, tables, backUp } = await wallet();
    await games.save(played());
    await tables.write(game.session, 'live', table);
    saveFile('{', `${gameId(2)}.json`, join(dataFolder, 'games/live'));
    saveFile('{', 'torn.json', join(hosted, 'live'));
    expect(await backUp()).toMatchObject({
      sections: { games: 1, tables: 1 },
      warnings: [expect.stringContaining(gameId(2)), expect.stringContaining('tables torn')],
    });
  });
});

describe('what a player and a host have set', () => {
  const plan = { stakes: [1n], rules: ['fair'], feeBps: 0, fillSeconds: 60, revealWindow: 60 };
  const stake = {
    account,
    payload: { kind: 'typed-data', data: toTypedData(domain, game.stakes[0]) },
  };

  /** Each value that can differ between two computers follows from `mark`. */
  async function furnished(mark) {
    const home = await wallet();
    const { dataFolder } = home;
    const known = { networkId: `chain-${mark}`, escrow: domain.escrow, provider: host.address };
    const hosts = ['ws://both/', `ws://only-${mark}/`].map((hostUrl) => ({ ...known, hostUrl }));
    const setup = { account: host, escrow: domain.escrow, plan, port: mark };
    await openKnownHosts(dataFolder).update(() => ({ hosts }));
    await openHostingSetups(dataFolder).update(() => ({
      byNetwork: { both: setup, [mark]: setup },
    }));
    await home.networks.save({ ...network, confirmations: mark });
    await home.games.save(played({ fromBlock: mark }));
    await home.tables.write(game.session, 'live', { ...table, fromBlock: mark });
    const limit = new LossLimit(dataFolder);
    await limit.commit(stake);
    await limit.set(BigInt(mark));
    return { ...home, limit };
  }
  const settingsOf = ({ dataFolder }) =>
    Promise.all(
      [openKnownHosts, openHostingSetups, openLossLimit].map((open) => open(dataFolder).read()),
    );

  it('comes back on an empty computer', async () => {
    const [old, fresh] = [await furnished(1), await wallet()];
    await old.backUp();
    const { warnings } = await fresh.backups.restore(old.zip, ['pw']);
    expect(await settingsOf(fresh)).toEqual(await settingsOf(old));
    expect(await fresh.tables.read(game.session)).toEqual({
      ...table,
      fromBlock: 1,
      startAttempted: true,
    });
    expect(warnings).toEqual([expect.stringContaining('Start hosting again')]);
  });

  it('is added to what is here, and changes none of it', async () => {
    const [old, here] = [await furnished(1), await furnished(2)];
    await old.backUp();
    await here.tables.finish(game.session, { ...table, fromBlock: 2 });
    const { sections, warnings } = await here.backups.restore(old.zip, ['pw']);
    const added = Object.keys(sections).filter((name) => sections[name].added > 0);
    expect([added, warnings]).toEqual([['hosts', 'hosting'], []]);

    const [{ hosts }, { byNetwork }, { limit }] = await settingsOf(here);
    expect(hosts.map(({ networkId }) => networkId)).toEqual(['chain-2', 'chain-2', 'chain-1']);
    expect(byNetwork).toMatchObject({ both: { port: 2 }, 1: { port: 1 }, 2: { port: 2 } });
    expect(limit).toBe(2n);
  });

  it('does not put back in play a stake that has ended since', async () => {
    const { limit, backups, zip, backUp } = await furnished(1);
    await backUp();
    const { session, fields } = { ...game, ...game.stakes[0] };
    await limit.close({ ...fields, chainId: 1n, session, account: account.address }, fields.amount);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 48 * 3600_000);
    onTestFinished(() => clock.mockRestore());
    await limit.set(undefined);
    const next = honestGame({ domain, seed: 'next' }).stakes[0];
    await limit.commit({
      account,
      payload: { kind: 'typed-data', data: toTypedData(domain, next) },
    });
    await backups.restore(zip, ['pw']);
    expect((await limit.status(1n)).used).toBe(fields.amount);
  });
});
