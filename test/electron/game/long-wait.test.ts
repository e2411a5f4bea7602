import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { STUCK, mine, nodeThat, tableFor } from '#test/support/behind-nodes';
import * as services from '#test/support/public-services';
import { onFirstEscrow } from '#test/support/world/fixture';
import { World } from '#test/support/world/world';

const BLOCKS = 2400;
const MOST_REQUESTS = 800;

const limited = (fault) => ({ open: (world) => nodeThat(world, fault()), stuck: STUCK });
const NODES = {
  'recent history only': limited(services.recentHistoryOnly),
  'ten blocks of logs at a time': limited(services.tenBlocksOfLogs),
  'five blocks of logs at a time': limited(services.fiveBlocksOfLogs),
  'a gateway that caps log ranges': limited(services.gatewayLogCap),
  'no eth_getLogs': limited(services.noLogs),
  'a public service’s limits and faults': {
    open: async (world) => services.publicService(await world.proxy()),
  },
};
const WAITS = 'waits at the table';
const START_AFTER = 'resumes a game that started after them';
const START_BEFORE = 'resumes a game that started before them';
const CASES = [WAITS, START_AFTER, START_BEFORE].flatMap((way) =>
  Object.keys(NODES).map((kind) => [way, kind]),
);

// Mining is the slow part, so all share one chain. Each has a game and a node of their own.
describe.concurrent('over 2,400 blocks, a player is paid within 800 requests who', () => {
  const seats = new Map();
  /** The hosts are one account, which sends one transaction at a time. */
  const inTurn = pLimit(1);
  let world;

  async function sit(way, kind) {
    const table = await inTurn(() => tableFor(world, `${way} ${kind}`));
    const node = await NODES[kind].open(world);
    const watch = {
      stuck: NODES[kind].stuck,
      objection: () =>
        node.requests.length > MOST_REQUESTS && `It made over ${MOST_REQUESTS} requests.`,
    };
    const wallet = table.play(node, watch);
    await table.staked(wallet);
    if (way !== WAITS) await wallet.kill();
    if (way === START_BEFORE) await inTurn(table.start);
    return { table, node, watch, wallet };
  }

  beforeAll(async () => {
    world = await World.create();
    const few = pLimit(3);
    // Those who wait sit last, so that the others' sitting down does not count against them.
    for (const [way, kind] of CASES.toReversed())
      seats.set(
        way + kind,
        few(() => sit(way, kind)),
      );
    await Promise.allSettled(seats.values());
    for (let mined = 0; mined < BLOCKS; mined += 100) {
      await mine(world, 100);
      // Lets those who wait look several times on the way.
      await sleep(200);
    }
  }, 300_000);
  afterAll(() => world.stop());

  it.for(CASES)('%s, behind %s', async ([way, kind], { expect }) => {
    const { table, node, watch, ...seat } = await seats.get(way + kind);
    if (way !== START_BEFORE) await inTurn(table.start);
    const wallet = way === WAITS ? seat.wallet : table.resume(watch);
    try {
      await table.revealed(wallet);
      await inTurn(table.rogue.settle);
      await table.expectPaid(expect, wallet);
    } finally {
      await wallet.kill();
    }
    expect(node.requests.length).toBeLessThanOrEqual(MOST_REQUESTS);
  });
});

describe.concurrent('no settled block’s logs are read twice, across 502s and restarts', () => {
  /** Far more than any wallet allows for a reorganisation. */
  const SETTLED_DEPTH = 128;
  const isLogQuery = ({ method }) => method === 'eth_getLogs';

  /** Notes the settled blocks in each log query that is answered. */
  function tally(lastSettled) {
    const read = new Set();
    const [twice, found] = [[], []];
    const fault = async (request, pass) => {
      const reply = await pass();
      if (!isLogQuery(request) || !reply.result) return reply;
      found.push(...reply.result);
      const [{ fromBlock, toBlock, address, topics }] = request.params;
      for (let block = Number(fromBlock); block <= Math.min(toBlock, lastSettled); block++) {
        const key = JSON.stringify([block, address, topics]);
        if (read.has(key)) twice.push(block);
        read.add(key);
      }
      return reply;
    };
    return { read, twice, found, fault };
  }

  // Only the first escrow does not name the block of a start.
  onFirstEscrow.for([
    ['ten', services.tenBlocksOfLogs],
    ['five', services.fiveBlocksOfLogs],
  ])('at %s blocks a query', async ([, cap], { world, expect }) => {
    const [table, node] = await Promise.all([tableFor(world), nodeThat(world, cap())]);
    // While the host hides who else has staked, only the start's log can tell who is seated.
    const otherStakes = table.rogue.messages.splice(1);
    const first = table.play(node);
    await table.staked(first);
    await first.kill();
    await mine(world, 300);
    await table.rogue.start();
    await mine(world, 300);

    const { read, twice, found, fault } = tally(
      (await world.node.latestBlock()).number - SETTLED_DEPTH,
    );
    const objection = () => twice.length > 0 && `It read block ${twice[0]} again.`;
    const isUnlucky = services.everyNth(12);
    let [isDown, turnedAway] = [() => read.size >= 150, 0];
    node.fault = services.behaving(
      services.when(
        () => isDown() && ++turnedAway,
        () => services.BAD_GATEWAY,
      ),
      // Without old state, the start has to be looked for in the logs.
      services.recentHistoryOnly({ logs: Infinity }),
      cap(),
      services.when((request) => isLogQuery(request) && isUnlucky(), services.BAD_GATEWAY),
      fault,
    );

    const halfWay = table.resume({ objection });
    await halfWay.reaches(() => turnedAway > 1);
    halfWay.child.kill('SIGTERM');
    await halfWay.done;

    isDown = () => false;
    const caughtUp = table.resume({ objection });
    await caughtUp.reaches(() => found.length > 0);
    table.rogue.say(...otherStakes, table.rogue.ready(), ...table.rogue.puppetReveals);
    await table.revealed(caughtUp);
    // A held Reveal leaves a moment before the search's end is stored.
    await caughtUp.reaches(() => table.user.liveGames()[0].play.progress?.game);
    await caughtUp.kill();

    const last = table.resume({ objection });
    await table.rogue.settle();
    await table.expectPaid(expect, last);
    expect(read.size).toBeGreaterThanOrEqual(300);
    expect(twice).toEqual([]);
  });
});
