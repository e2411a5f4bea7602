import { getAddress } from 'ethers';
import { expect, it } from 'vitest';
import { expectedTries, parseVanityPattern } from '#shared/keys/vanity';
import { startKeys } from '#test/support/keys';

it('finds and stores an address with the wanted start, end and case', async () => {
  const { vanity, keystore } = await startKeys();
  const wish = { prefix: '0xA', suffix: 'b', matchCase: true };
  const account = await vanity.create(wish, 'pw', { workers: 2 });
  expect(account.address).toMatch(/^0xA.*b$/);
  expect(keystore.wallets()).toHaveLength(1);
  await keystore.unlock(account, 'pw');
});

it('reports progress with an estimate, and stores nothing when cancelled', async () => {
  const { vanity, keystore } = await startKeys();
  const cancel = new AbortController();
  let seen;
  const onProgress = (progress) => {
    seen = progress;
    cancel.abort();
  };
  const search = vanity.create({ prefix: '0123456789' }, 'pw', {
    signal: cancel.signal,
    onProgress,
  });
  await expect(search).rejects.toMatchObject({ name: 'AbortError' });
  expect(seen.tried).toBeGreaterThan(0);
  expect((seen.expectedSeconds * seen.perSecond) / 16 ** 10).toBeCloseTo(1);
  expect(keystore.wallets()).toEqual([]);
});

it('makes a key whose address is a direct ICAP', async () => {
  const { address, icap } = await (await startKeys()).vanity.createIcap('pw');
  expect([address.slice(0, 4), icap.length, getAddress(icap)]).toEqual(['0x00', 34, address]);
});

it('counts a letter double when its case matters, and refuses what cannot be found', () => {
  expect(expectedTries(parseVanityPattern({ prefix: 'a1', matchCase: true }))).toBe(512);
  expect(() => parseVanityPattern({ prefix: 'xyz' })).toThrow('a to f');
  expect(() => parseVanityPattern({ prefix: '123456', suffix: '12345' })).toThrow('limit');
});
