import { ZeroAddress, encodeBytes32String, getAddress, toQuantity } from 'ethers';
import { describe, expect, it } from 'vitest';
import { Token } from '#electron/chain/contracts/token';
import { deployContracts } from '#electron/sending/deploy';
import { openPaymentLists } from '#electron/payments/lists';
import { paymentSections } from '#electron/services/payments';
import { shorten } from '#shared/text';
import { temporaryFolder } from '#test/support/folders';
import { placeContract, placeToken, randomAddress, text, word } from '#test/support/odd-tokens';
import { ETHER, openWallet, useNode } from '../../support/paying-wallet';

const node = useNode();
const deploy = ({ sender, chain, account }) => deployContracts(sender, chain, { account });
const holdings = ({ tokens, chain, account }) => tokens.holdings(chain, account.address);
const symbols = async (wallet) => (await holdings(wallet)).map(({ currency }) => currency.symbol);
const lookAlike = (address) =>
  getAddress(`${address.slice(0, 6)}${'a5'.repeat(16)}${address.slice(-4)}`.toLowerCase());

describe('sending ETH', () => {
  it('costs no more than the quote', async () => {
    const wallet = await openWallet(node);
    const { payer, chain, account } = wallet;
    const to = randomAddress();
    const { likelyFee, highestFee } = await payer.quote(chain, { account, amount: ETHER }, to);
    await wallet.pay(to, ETHER);
    await wallet.shows({ status: 'confirmed' });
    const [{ fee }] = await wallet.items();
    expect(likelyFee).toBeGreaterThanOrEqual(fee);
    expect(likelyFee).toBeLessThan(2n * fee);
    expect(likelyFee).toBeLessThan(highestFee);
  });

  it('sends a max that is mined behind a pending payment, even when sped up', async () => {
    const wallet = await openWallet(node);
    const to = randomAddress();
    await node.rpc('evm_setAutomine', false);
    await wallet.pay(randomAddress(), 4n * ETHER);
    await expect(wallet.pay(to, 7n * ETHER)).rejects.toMatchObject({ code: 'insufficient-funds' });
    await wallet.replace(await wallet.pay(to, 'max'), 'speed-up');
    expect(wallet.user.prompts[2].subject.warnings[0]).toContain('less, to pay a higher fee');
    await node.rpc('evm_mine');
    await wallet.shows({ status: 'confirmed', change: 'sped-up' }, { status: 'confirmed' });
    expect(await wallet.chain.balance(to)).toBe((await wallet.items())[0].purpose.amount);
    expect(await wallet.chain.balance(wallet.account.address)).toBeLessThan(ETHER / 1000n);
  });

  it('sends max to a contract, on a chain with one gas price', async () => {
    const wallet = await openWallet(node);
    const to = randomAddress();
    // CALLVALUE PUSH0 SSTORE
    await node.rpc('anvil_setCode', to, '0x345f55');
    wallet.proxy.fault = async ({ method }, pass) => {
      if (method !== 'eth_getBlockByNumber') return undefined;
      return { result: { ...(await pass()).result, baseFeePerGas: undefined } };
    };
    await wallet.pay(to, 'max');
    await wallet.shows({ status: 'confirmed' });
    expect(wallet.user.prompts[0].transaction.type).toBe(0);
  });

  it('leaves room in max for a rollup’s posting fee', async () => {
    const { payer, chain, account } = await openWallet(node);
    const quote = () => payer.quote(chain, { account, amount: 'max' }, randomAddress());
    const before = await quote();
    const oracle = '0x420000000000000000000000000000000000000F';
    await placeContract(node, { 'getL1Fee(bytes)': word(1000) }, oracle);
    const after = await quote().finally(() => node.rpc('anvil_setCode', oracle, '0x'));
    expect(before.amount - after.amount).toBe(2000n);
  });

  it('asks for nothing that cannot be paid for', async () => {
    const wallet = await openWallet(node);
    await expect(wallet.pay(randomAddress(), 10n * ETHER)).rejects.toThrow('With its fee');
    await expect(wallet.pay(randomAddress(), 0n)).rejects.toThrow('more than nothing');
    await node.rpc('anvil_setBalance', wallet.account.address, toQuantity(1000));
    await expect(wallet.pay(randomAddress(), 'max')).rejects.toThrow('The fee needs');
    expect(wallet.user.prompts).toEqual([]);
  });
});

describe('a recipient', () => {
  it('is warned of, in the prompt too, if it looks like a familiar address', async () => {
    const wallet = await openWallet(node);
    const { payer, chain, account, lists } = wallet;
    const [friend, paid] = [randomAddress(), randomAddress()];
    const token = await placeToken(node);
    await wallet.tokens.add(chain, token);
    await lists.contacts.put({ address: friend, name: 'Landlord' });
    await wallet.pay(paid, 1n);
    const warnings = async (to) => (await payer.recipient(chain, { account, to })).warnings.join();

    expect(await payer.recipient(chain, { account, to: friend.toLowerCase() })).toEqual({
      address: friend,
      name: 'Landlord',
      warnings: [],
    });
    expect(await warnings(paid)).toBe('');
    expect(await warnings(lookAlike(friend))).toContain(`your contact Landlord (${friend})`);
    expect(await warnings(lookAlike(account.address))).toContain('an account of yours');
    expect(await warnings(ZeroAddress)).toContain('zero address');
    expect(await warnings(token)).toContain('token’s own contract');
    expect(await warnings(`0x${'ab'.repeat(20)}`)).toContain('no checksum');
    await wallet.pay(lookAlike(paid), 1n);
    expect(wallet.user.prompts[1].subject.warnings.join()).toContain('one that you paid before');
  });
});

describe('tokens', () => {
  it('finds the PKT that the account deployed, sends it, and tells two apart', async () => {
    const wallet = await openWallet(node);
    const { token } = await deploy(wallet);
    expect(await symbols(wallet)).toEqual(['PKT', 'ETH']);
    const [to, rest] = [randomAddress(), randomAddress()];
    const pkt = new Token(wallet.chain, token);
    const supply = await pkt.balanceOf(wallet.account.address);
    await node.rpc('evm_setAutomine', false);
    await wallet.pay(to, ETHER, token);
    await wallet.pay(rest, 'max', token);
    await node.rpc('evm_mine');
    await wallet.shows(
      { status: 'confirmed' },
      { status: 'confirmed' },
      { purpose: { kind: 'deploy' } },
    );
    expect([await pkt.balanceOf(to), await pkt.balanceOf(rest)]).toEqual([ETHER, supply - ETHER]);

    await node.rpc('evm_setAutomine', true);
    const second = await deploy(wallet);
    expect(await symbols(wallet)).toEqual([
      `PKT (${shorten(token)})`,
      `PKT (${shorten(second.token)})`,
      'ETH',
    ]);
  });

  it('shows and revokes an allowance, and believes no escrow that is not genuine', async () => {
    const wallet = await openWallet(node);
    const { chain, account, tokens, sender } = wallet;
    const deployment = await deploy(wallet);
    const { token, escrow } = deployment;
    await tokens.deployments.remember(chain.network, await placeToken(node));
    const call = new Token(chain, token).approve(escrow, 7n);
    await sender.send(chain, call, { account, game: { deployment } });
    const allowances = () => tokens.allowances(chain, account.address);
    await expect.poll(allowances).toMatchObject([{ escrow, amount: 7n }]);
    await wallet.payer.revoke(chain, account, escrow);
    await wallet.shows(
      ...['revoke', 'allow', 'deploy'].map((kind) => ({ purpose: { kind }, status: 'confirmed' })),
    );
    expect(await allowances()).toMatchObject([{ escrow, amount: 0n }]);
  });

  it('takes a symbol as untrusted text, and marks one that could mislead', async () => {
    const wallet = await openWallet(node);
    const answers = [
      encodeBytes32String('MKR'),
      text('A\u202eB\n<i> (0x1)'),
      text('W'.repeat(900)),
      undefined,
      text('eth'),
      text('РКТ'),
    ];
    const added = [];
    for (const answer of answers) {
      added.push(await placeToken(node, { 'symbol()': answer }));
      await wallet.tokens.add(wallet.chain, added.at(-1));
    }
    expect(await symbols(wallet)).toEqual([
      ...['ETH', 'MKR', 'ABi0x1', 'W'.repeat(12), 'Token'],
      ...[`eth (${shorten(added[4])})`, `РКТ (${shorten(added[5])})`],
    ]);
  });

  it('refuses what is no token, and keeps one that breaks from hiding the rest', async () => {
    const wallet = await openWallet(node);
    const add = (address) => wallet.tokens.add(wallet.chain, address);
    await expect(add(randomAddress())).rejects.toThrow('no contract');
    await expect(add(await placeToken(node, { 'decimals()': '0x' }))).rejects.toThrow('decimals');
    await expect(add(await placeToken(node, { 'decimals()': word(255) }))).rejects.toThrow('36');
    const [broken, sound] = [await placeToken(node), await placeToken(node)];
    await add(broken);
    await add(sound);
    await expect(add(sound.toLowerCase())).rejects.toThrow('already here');
    await placeContract(node, {}, broken);
    expect(await holdings(wallet)).toMatchObject([
      { amount: 10n * ETHER },
      { problem: expect.stringContaining('balanceOf') },
      { amount: 5_000_000n },
    ]);
    await wallet.tokens.remove(wallet.chain, broken);
    expect(await symbols(wallet)).toEqual(['ETH', 'USD']);
  });

  it('sends one that answers nothing, but not one that answers false', async () => {
    const wallet = await openWallet(node);
    const answering = async (answer) => {
      const token = await placeToken(node, { 'transfer(address,uint256)': answer });
      await wallet.tokens.add(wallet.chain, token);
      return wallet.pay(randomAddress(), 1n, token);
    };
    await expect(answering(word(0))).rejects.toThrow('would refuse');
    await answering('0x');
    // This stand-in moves nothing, and the missing Transfer event gives that away.
    await wallet.shows({ status: 'failed', problem: expect.stringContaining('no transfer') });
  });
});

it('carries contacts and tokens through a backup, overwriting nothing', async () => {
  const [from, into] = [temporaryFolder(), temporaryFolder()];
  const [source, target] = [openPaymentLists(from), openPaymentLists(into)];
  const [kept, added] = [randomAddress(), randomAddress()];
  const token = { networkId: 'chain-1', address: added, symbol: 'USD', decimals: 6 };
  await source.contacts.put({ address: kept, name: 'Old name' });
  await source.contacts.put({ address: added, name: '房东' });
  await source.tokens.put(token);
  await target.contacts.put({ address: kept, name: 'New name' });

  const sections = paymentSections(into);
  for (const [index, section] of paymentSections(from).entries())
    for (const item of await section.collect()) await sections[index].restore(item);
  expect((await target.contacts.all()).map(({ name }) => name)).toEqual(['New name', '房东']);
  expect(await target.tokens.all()).toEqual([token]);
  const content = JSON.stringify({ version: 1, ...token, decimals: 1e9 });
  expect(() => sections[1].check({ id: '', content })).toThrow('damaged');
});
