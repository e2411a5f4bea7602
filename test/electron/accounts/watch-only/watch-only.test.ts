import { expect, it } from 'vitest';
import { phraseNode, startKeys, typing } from '#test/support/keys';

const { address, privateKey } = phraseNode();

it('lists a watched address, which cannot sign, until its key is imported', async () => {
  const { importer, manager } = await startKeys();
  expect(await importer.import({ content: address })).toMatchObject({ added: true });
  expect(await importer.import({ content: address })).toMatchObject({ added: false });
  const { account, wallet } = manager.find({ address });
  await expect(wallet.signMessage(account, Buffer.from('hi'), typing([]))).rejects.toThrow(
    'watch-only',
  );

  await importer.import({ content: privateKey }, { newPassword: 'pw' });
  expect(manager.accounts().map((held) => held.wallet.name)).toEqual(['Key file']);
});

it('derives and discovers the accounts of an xpub, but no hardened ones', async () => {
  const { importer, manager, watchOnly } = await startKeys();
  await importer.import({ content: phraseNode("m/44'/60'/0'").neuter().extendedKey });
  const { wallet } = manager.find({ address });
  const [pinned, used] = ["m/44'/60'/0'/0/4", "m/44'/60'/0'/9"].map((path) => phraseNode(path));
  await wallet.derive(pinned.path, { pin: true }, typing([]));
  await wallet.selfDerive(async (candidate) => candidate === used.address, typing([]));
  const watched = async () => (await watchOnly.all()).map((one) => one.address);
  expect(await watched()).toEqual([address, pinned.address, used.address]);
  await expect(wallet.derive("m/44'/60'/0'/1'", { pin: true })).rejects.toThrow('unhardened');

  await watchOnly.remove(address);
  expect(await watched()).toEqual([pinned.address, used.address]);
});
