/** Real commands behind a node that misbehaves. */
import { toQuantity } from 'ethers';
import { party } from './games';
import { startRogueHost } from './world/rogue-host';
import { until } from './world/world';

/** What a wallet prints when it has passed on a node's limit, and not worked round it. */
export const STUCK = /The node refused|The node is not answering/;

export async function nodeThat(world, fault) {
  return Object.assign(await world.proxy(), { fault });
}

/** Adds blocks, but no time. */
export const mine = (world, count) => world.node.rpc('anvil_mine', toQuantity(count), '0x0');

/** A block a second besides those that transactions make, so that a node that lags catches up. */
export function keepMining(world) {
  const timer = setInterval(() => world.node.rpc('evm_mine').catch(() => {}), 1000);
  world.defer(() => clearInterval(timer));
}

/**
 * Gives a command `reaches(condition)` and `finishes()`. They fail as soon as it has ended short of
 * that, has printed words that match `stuck`, or `objection()` has something to say.
 */
export function watched(command, { stuck = undefined, objection = () => undefined } = {}) {
  let ending;
  void command.done.then((result) => (ending = result));
  const reaches = (condition) =>
    until(async () => {
      const hadEnded = ending;
      const fault = objection() || (stuck?.test(command.output.stderr) && `It said ${stuck}.`);
      if (fault) throw new Error(fault);
      const value = await condition();
      if (!value && hadEnded) throw new Error(`It exited with ${ending.status}.`);
      return value;
    }).catch(({ message }) => {
      const [why] = message.split('\n');
      const lastWords = command.output.stderr.trimEnd().split('\n').slice(-8).join('\n');
      throw new Error(`${why}\nWaiting for: ${condition}\n${lastWords}`);
    });
  const finishes = () => reaches(() => ending).then(command.result);
  return { ...command, reaches, finishes };
}

/** A funded user, and a host of their own that waits for their Stake. */
export async function tableFor(world, name = 'user') {
  const rogue = await startRogueHost(world, { seed: name });
  const user = world.desk(await world.fund(party(name)));
  /** A node's faults can hide that it is a development chain's, which needs one confirmation. */
  const play = (node, watch = {}) =>
    watched(user.play(rogue.url, { rpc: node.url, flags: ['--confirmations', '1'] }), watch);
  const resume = (watch = {}) => watched(user.start(['game', 'resume']), watch);
  const staked = (wallet) => wallet.reaches(() => rogue.received.Stake);
  const revealed = (wallet) => wallet.reaches(() => rogue.received.Reveal);
  async function start() {
    await rogue.start();
    rogue.say(rogue.ready(), ...rogue.puppetReveals);
  }
  /** The wallet must report what the escrow really paid it. */
  async function expectPaid(expect, wallet) {
    const [result] = [await wallet.finishes()].flat();
    const { ending } = await world.onChain(rogue.session);
    const [gain] = await world.gains(user);
    expect(result).toMatchObject({
      outcome: 'settled',
      net: String(gain),
      payouts: ending.payouts.map(String),
      findings: [],
    });
  }
  /** From the Stake to the payout, with an honest host. */
  async function playOut(expect, wallet) {
    await start();
    await revealed(wallet);
    await rogue.settle();
    await expectPaid(expect, wallet);
  }
  return { rogue, user, play, resume, staked, start, revealed, expectPaid, playOut };
}
