import { mkdirSync, mkdtempSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hexlify, toQuantity } from 'ethers';
import { escrowOf } from '#electron/chain/contracts/escrow-of';
import { Token } from '#electron/chain/contracts/token';
import { HostClient } from '#electron/game/player/host-client';
import { Player } from '#electron/game/player/player';
import { enterVenue, readLobby } from '#electron/game/player/venue';
import { GameStore } from '#electron/game/store';
import { Outbox } from '#electron/sending/outbox';
import { Sender } from '#electron/sending/sender';
import { Signer } from '#electron/signing/signer';
import { standingRule } from '#electron/signing/standing-rule';
import { ONE_PKT } from '#shared/amount';
import { settle, payoutsOf } from '#shared/game/settlement';
import { startBareChain } from '../bare-chain';
import { startCli } from '../cli';
import { connectNode } from '../connect';
import { historyOf } from '../escrow-history';
import { startProxy } from '../faulty-node';
import { party } from '../games';
import { cheapKeyFile } from '../key-files';
import { managerOf } from '../memory-keys';
import { startWiretap } from './wiretap';

export const STAKE = 10n * ONE_PKT;
export const PURSE = 1000n * ONE_PKT;
export const HOUR = 3600;

/** Resolves to the condition's first truthy value. The limit only catches a hang. */
export async function until(condition) {
  for (
    const deadline = performance.now() + 100_000;
    performance.now() < deadline;
    await sleep(50)
  ) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`This never came true: ${condition}`);
}

/** A real chain with the contracts on it, and whatever hosts and players a test puts there. */
export class World {
  folder = mkdtempSync(join(tmpdir(), 'hongbao-world-'));
  host = party('host');
  // An outbox may still be making its last write, and only this `rm` looks again when it retries.
  #undo = [() => rm(this.folder, { recursive: true, force: true, maxRetries: 5 })];

  static async create(plan = undefined) {
    const world = new World();
    world.node = await startBareChain();
    world.defer(() => world.node.stop());
    world.bank = party('bank').address;
    world.deployment = await world.node.deploy(world.bank, plan);
    world.domain = { chainId: world.node.chainId, escrow: world.deployment.escrow };
    world.token = new Token(world.node, world.deployment.token);
    world.escrow = escrowOf(world.node, world.deployment);
    await world.fund(world.host);
    return world;
  }

  defer(undo) {
    this.#undo.push(undo);
  }

  async stop() {
    for (const undo of this.#undo.reverse()) await undo();
  }

  async fund(who, pkt = PURSE) {
    await this.node.rpc('anvil_setBalance', who.address, toQuantity(10n ** 20n));
    await this.node.send(this.bank, this.token.transfer(who.address, pkt));
    return who;
  }

  allow(who, amount) {
    return this.node.send(who.address, this.token.approve(this.deployment.escrow, amount));
  }

  /** What each has gained or lost since being funded. */
  gains(...parties) {
    return Promise.all(
      parties.map(async ({ address }) => (await this.token.balanceOf(address)) - PURSE),
    );
  }

  onChain(session) {
    return historyOf(this.node, this.escrow, session);
  }

  /** The outbox of a data folder of this name. Another of the same name is another process on it. */
  outbox(name) {
    const outbox = new Outbox(join(this.folder, name, 'activity'));
    this.defer(() => outbox.watcher.stop());
    return outbox;
  }

  /** Checks every balance against the rules, from the secrets that the escrow accepted. */
  async expectSettled(expect, session) {
    const { game, ending } = await until(async () => {
      const seen = await this.onChain(session);
      return seen?.ending && seen;
    });
    expect(ending.kind).toBe('settled');
    const settlement = settle(game.terms, ending.secrets[5], ending.secrets.slice(0, 5));
    const parties = [...game.players, game.provider].map((address) => ({ address }));
    const due = [
      ...payoutsOf(settlement).map((payout) => payout - game.terms.amount),
      settlement.providerTake,
    ];
    expect(await this.gains(...parties)).toEqual(due);
    expect(await this.token.balanceOf(this.deployment.escrow)).toBe(0n);
  }

  async passTime(seconds) {
    await this.node.rpc('evm_increaseTime', seconds);
    await this.node.rpc('evm_mine');
  }

  async wiretap(target) {
    const tap = await startWiretap(target);
    this.defer(tap.stop);
    return tap;
  }

  async proxy() {
    const proxy = await startProxy(this.node.url);
    this.defer(proxy.stop);
    return proxy;
  }

  /** A data folder that holds this party's key file, and a way to run real commands on it. */
  desk(who) {
    const dataFolder = join(this.folder, who.address);
    const passwordFile = join(dataFolder, 'password');
    mkdirSync(join(dataFolder, 'keystore'), { recursive: true });
    const { text } = cheapKeyFile('secret', { address: who.address, privateKey: hexlify(who.key) });
    writeFileSync(join(dataFolder, 'keystore/key'), text);
    writeFileSync(passwordFile, 'secret\n');

    const start = (args, { yes = true, ...options } = {}) => {
      const flags = [
        '--datadir',
        dataFolder,
        '--password',
        passwordFile,
        '--json',
        ...(yes ? ['--yes'] : []),
      ];
      const command = startCli([...flags, ...args], { input: '', ...options });
      command.kill = () => command.child.kill('SIGKILL') && command.done;
      command.says = (words) => until(() => command.output.stderr.includes(words));
      command.result = async () => {
        const { status, stdout, stderr } = await command.done;
        if (stdout === '') throw new Error(`It exited with ${status}:\n${stderr}`);
        return JSON.parse(stdout);
      };
      this.defer(command.kill);
      return command;
    };
    const liveGames = () => {
      const folder = join(dataFolder, 'games/live');
      const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
      return names.map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
    };
    const play = (url, { rpc = this.node.url, flags = [], ...options } = {}) =>
      start(['game', 'play', url, '--rpc', rpc, '--from', who.address, ...flags], options);
    return { ...who, dataFolder, start, play, liveGames };
  }

  /** `hongbao serve`, as a process of its own. */
  async serve({ rpc = this.node.url, flags = [], host = this.host, ...options } = {}) {
    const where = ['--rpc', rpc, '--escrow', this.deployment.escrow, '--from', host.address];
    const command = this.desk(host).start(
      ['serve', ...where, '--port', '0', '--fee', '100', ...flags],
      options,
    );
    await until(() => command.output.stdout.endsWith('\n') || command.child.exitCode !== null);
    return {
      ...command,
      ...(command.child.exitCode === null
        ? JSON.parse(command.output.stdout)
        : await command.result()),
    };
  }

  /** A funded player inside this process, on the wallet's own code. `approves` stands for its user. */
  async player(name, hostUrl, { approves = () => true, confirmations = 1 } = {}) {
    const who = await this.fund(party(name));
    const chain = await connectNode(this.node.url, confirmations);
    const host = new HostClient(() => Promise.resolve(hostUrl));
    const signer = new Signer(managerOf(who.key), standingRule(approves));
    const player = new Player({
      store: new GameStore(join(this.folder, name)),
      signer,
      sender: new Sender(this.outbox(name), signer),
      chainFor: async () => chain,
      hostAt: () => host,
    });
    this.defer(async () => {
      await player.stop();
      host.close();
      chain.close();
    });
    const sit = async (budget = 10n * STAKE) => {
      const venue = await enterVenue(chain, host, { hostUrl });
      const [table] = (await readLobby(venue)).tables;
      return player.join({ venue, table, account: { address: who.address }, budget });
    };
    return { ...who, player, host, sit };
  }

  /** Seats this many more players, one after another. Each has its `game`. */
  async company(count, hostUrl, { prefix = 'company', ...options } = {}) {
    const players = [];
    for (let index = 0; index < count; index++) {
      const player = await this.player(`${prefix} ${index}`, hostUrl, options);
      players.push({ ...player, game: await player.sit() });
    }
    return players;
  }
}
