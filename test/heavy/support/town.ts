import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Interface, Wallet, getAddress, hexlify, parseEther, toQuantity } from 'ethers';
import ESCROW from '#artifacts/PacketEscrow' with { type: 'json' };
import { SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import { PASSWORD, expect, test as base } from '#test/e2e/support/app';
import { startProxy } from '#test/support/faulty-node';
import { startWiretap } from '#test/support/world/wiretap';
import { PURSE, STAKE, until } from '#test/support/world/world';
import { Desk } from './desk';

/** Those of every table that a desk serves. */
const TERMS = { amount: STAKE, rules: 'fair', feeBps: 100 };
const escrowAbi = new Interface(ESCROW.abi);
const tokenAbi = new Interface([
  'function balanceOf(address) view returns (uint256)',
  'function transfer(address, uint256)',
  'function approve(address, uint256)',
]);

/**
 * A node, and people who use it through built commands and apps alone. What it says of the chain
 * comes straight from the node, past all of the wallet's code.
 */
export class Town {
  folder = mkdtempSync(join(tmpdir(), 'hongbao-town-'));
  commands = [];
  #undo = [() => rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 })];

  /** Takes a running Hardhat or anvil, and stops it in the end. */
  constructor(node) {
    this.node = node;
    this.defer(() => node.stop());
    this.passwordFile = this.file('password', `${PASSWORD}\n${PASSWORD}\n`);
  }

  defer(undo) {
    this.#undo.push(undo);
  }

  /** Gives the function that stops whatever is started from now on. */
  mark() {
    const { length } = this.#undo;
    return () => this.#stopFrom(length);
  }

  stop() {
    return this.#stopFrom(0);
  }

  async #stopFrom(index) {
    for (const undo of this.#undo.splice(index).reverse()) await undo();
  }

  file(name, content) {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  desk(name, options = {}) {
    return new Desk(this, name, options);
  }

  async proxy() {
    const proxy = await startProxy(this.node.url);
    this.defer(proxy.stop);
    return proxy;
  }

  async wiretap(target) {
    const tap = await startWiretap(target);
    this.defer(tap.stop);
    return tap;
  }

  setEth({ address }, wei = parseEther('100')) {
    return this.node.rpc('hardhat_setBalance', address, toQuantity(wei));
  }

  /** Runs `hongbao deploy` for the bank, which then holds all the PKT. */
  async deploy({ flags = [], ...options } = {}) {
    this.bank = this.desk('bank', options).withKey();
    await this.setEth(this.bank);
    await this.#reachLaggingNodes();
    const { node, address } = this.bank;
    this.deployment = await this.bank.run('deploy', ...node, '--from', address, ...flags);
  }

  /** Calls the token once for each list of arguments, and waits until all are mined. */
  async callToken(who, method, ...argumentLists) {
    const wallet = new Wallet(hexlify(who.key));
    const chainId = await this.node.rpc('eth_chainId');
    let nonce = Number(await this.node.rpc('eth_getTransactionCount', who.address, 'pending'));
    const fees = { gasLimit: 1_000_000, gasPrice: 10n ** 10n };
    const hashes = [];
    for (const values of argumentLists) {
      const call = { to: this.deployment.token, data: tokenAbi.encodeFunctionData(method, values) };
      const signed = await wallet.signTransaction({ ...call, ...fees, chainId, nonce: nonce++ });
      hashes.push(await this.node.rpc('eth_sendRawTransaction', signed));
    }
    for (const hash of hashes) {
      const { status } = await until(() => this.node.rpc('eth_getTransactionReceipt', hash));
      if (status !== '0x1') throw new Error(`The token's ${method} failed.`);
    }
  }

  async fund(...people) {
    for (const who of people) await this.setEth(who);
    await this.callToken(this.bank, 'transfer', ...people.map(({ address }) => [address, PURSE]));
    await this.#reachLaggingNodes();
  }

  /** A backend that is a block behind would not yet show what was just given. */
  #reachLaggingNodes() {
    return this.node.rpc('hardhat_mine', '0x2');
  }

  /** A host and this many players, each with a key, ETH and PKT. */
  async people(count, options = {}) {
    const names = ['host', ...Array.from({ length: count }, (_, index) => `player ${index}`)];
    const [host, ...players] = names.map((name) => this.desk(name, options).withKey());
    await this.fund(host, ...players);
    return { host, players };
  }

  async pktOf(address) {
    const data = tokenAbi.encodeFunctionData('balanceOf', [address]);
    return BigInt(await this.node.rpc('eth_call', { to: this.deployment.token, data }, 'latest'));
  }

  /** The PKT that each has gained or lost since being funded. */
  gains(...people) {
    return Promise.all(people.map(async ({ address }) => (await this.pktOf(address)) - PURSE));
  }

  /** The arguments of each of the escrow's events of this name, oldest first. */
  async events(name) {
    const topics = [escrowAbi.getEvent(name).topicHash];
    const filter = { address: this.deployment.escrow, topics, fromBlock: '0x0' };
    return (await this.node.rpc('eth_getLogs', filter)).map((log) => escrowAbi.parseLog(log).args);
  }

  /** Checks that the newest game, which is running, is paid by the rules once `finish` has run. */
  async expectPaidAfter(finish) {
    const before = await this.gains(...(await this.#newestGame()).parties);
    await finish();
    await this.expectPaid(before);
  }

  /** `staked` is each party's gain while the game ran: by default, that of their first game. */
  async expectPaid(staked = [...Array(SEATS).fill(-STAKE), -BigInt(SEATS) * STAKE]) {
    const { session, parties } = await this.#newestGame();
    const { secrets } = await until(async () =>
      (await this.events('Settled')).find((event) => event.session === session),
    );
    const settlement = settle(TERMS, secrets[SEATS], [...secrets].slice(0, SEATS));
    const due = [...payoutsOf(settlement), BigInt(SEATS) * STAKE + settlement.providerTake];
    expect(await this.gains(...parties)).toEqual(due.map((amount, seat) => staked[seat] + amount));
  }

  async #newestGame() {
    const { session, game } = await until(async () => (await this.events('Started')).at(-1));
    return { session, parties: [...game.players, game.provider].map((address) => ({ address })) };
  }

  /** Every mined transaction of these people's. `call` is the escrow's function, if it is one. */
  async transactionsOf(...people) {
    const senders = people.map(({ address }) => address);
    const found = [];
    for (let number = 1, last = await this.height(); number <= last; number++) {
      const block = await this.node.rpc('eth_getBlockByNumber', toQuantity(number), true);
      for (const { hash, from, nonce, input } of block.transactions) {
        if (!senders.includes(getAddress(from))) continue;
        const { status, gasUsed } = await this.node.rpc('eth_getTransactionReceipt', hash);
        const call = escrowAbi.getFunction(input.slice(0, 10).padEnd(10, '0'))?.name;
        const facts = { nonce: Number(nonce), gasUsed: BigInt(gasUsed), failed: status !== '0x1' };
        found.push({ hash, from: getAddress(from), data: input, call, ...facts });
      }
    }
    return found;
  }

  async height() {
    return Number(await this.node.rpc('eth_blockNumber'));
  }

  async passTime(seconds) {
    await this.node.rpc('evm_increaseTime', seconds);
    await this.node.rpc('evm_mine');
  }

  /** What every command has said, for the report of a test that failed. */
  async attachTo(testInfo) {
    if (testInfo.status === testInfo.expectedStatus) return;
    const path = testInfo.outputPath('commands.txt');
    const said = this.commands.map(({ title, output }) => `── ${title}\n${output.stderr}`);
    writeFileSync(path, said.join('\n'));
    await testInfo.attach('commands', { path });
  }
}

export const test = base.extend({
  /** Makes a town around a node, until the test ends. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  townOn: async ({}, use, testInfo) => {
    const towns = [];
    await use((node) => towns[towns.push(new Town(node)) - 1]);
    for (const town of towns) await town.attachTo(testInfo).finally(() => town.stop());
  },
});
