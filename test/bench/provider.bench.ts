// One `hongbao serve` process under many tables at once. The players are bare clients that send the
// same messages as a wallet but watch no chain, so that the load falls on the provider.
import { readFileSync } from 'node:fs';
import { id } from 'ethers';
import { expect, it } from 'vitest';
import { HostClient } from '#electron/game/player/host-client';
import { commitmentTo } from '#shared/game/settlement';
import { decodeMessage, encodeMessage, openEnvelope } from '#shared/game/transcript';
import { sessionOf } from '#shared/game/message';
import { party, signAs } from '#test/support/games';
import { PURSE, STAKE, World, until } from '#test/support/world/world';

const READY_LENGTH = 7;
const sessionIn = (world, transcript) =>
  sessionOf(world.domain, decodeMessage(openEnvelope(transcript).frames[0]).fields);

function memoryOf(pid, field) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1]) / 1024;
}

async function run(tables) {
  const world = await World.create();
  try {
    const players = Array.from({ length: tables * 5 }, (_, index) => party(`player ${index}`));
    await world.fund(world.host, STAKE * 5n * BigInt(tables));
    for (const player of players) {
      await world.node.send(world.bank, world.token.transfer(player.address, PURSE));
      await world.allow(player, STAKE);
    }
    const host = await world.serve();
    const clients = players.map(() => new HostClient(async () => host.url));
    world.defer(() => clients.forEach((client) => client.close()));
    const listed = sessionIn(world, (await clients[0].lobby()).tables[0].transcript);
    const idle = memoryOf(host.child.pid, 'VmRSS');

    const delays = [];
    const timed = async (request) => {
      const sent = performance.now();
      return request().finally(() => delays.push(performance.now() - sent));
    };
    const submit = (index, type, fields) => {
      const message = encodeMessage(signAs(players[index], world.domain, type, fields));
      return timed(() => clients[index].submit(message));
    };

    const began = performance.now();
    const sessions = await Promise.all(
      clients.map(async (client, index) => {
        const session = sessionIn(
          world,
          await timed(() => client.reserve(listed, players[index].address, true)),
        );
        const ready = new Promise((resolve) => {
          client.tableChanged.subscribe(
            ({ transcript }) => openEnvelope(transcript).frames.length >= READY_LENGTH && resolve(),
          );
        });
        await timed(() => client.transcript(session, { subscribe: true }));
        const commitment = commitmentTo(id(`secret ${index}`));
        await submit(index, 'Stake', {
          session,
          provider: world.host.address,
          amount: STAKE,
          commitment,
        });
        await ready;
        return session;
      }),
    );
    // Nobody has revealed yet, so every table's stakes and bond are in the escrow together.
    expect(await world.token.balanceOf(world.deployment.escrow)).toBe(STAKE * 10n * BigInt(tables));
    await Promise.all(
      sessions.map((session, index) =>
        submit(index, 'Reveal', { session, secret: id(`secret ${index}`) }),
      ),
    );
    await until(() => host.output.stderr.split('"ending":"settled"').length > tables);
    const seconds = (performance.now() - began) / 1000;
    expect(await world.token.balanceOf(world.deployment.escrow)).toBe(0n);

    const peak = memoryOf(host.child.pid, 'VmHWM');
    return {
      tables: new Set(sessions).size,
      'games a second': Number((tables / seconds).toFixed(1)),
      'p95 delay, ms': Math.round(delays.sort((a, b) => a - b)[Math.floor(delays.length * 0.95)]),
      'peak memory, MB': Math.round(peak),
      'MB a table over idle': Number(((peak - idle) / tables).toFixed(2)),
    };
  } finally {
    await world.stop();
  }
}

it.runIf(process.platform === 'linux')(
  'a provider with 20 and with 200 tables at once',
  async () => {
    const [few, many] = [await run(20), await run(200)];
    console.table([few, many]);
    expect(many['MB a table over idle']).toBeLessThanOrEqual(few['MB a table over idle']);
  },
);
