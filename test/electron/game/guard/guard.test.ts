import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hexlify, parseEther } from 'ethers';
import { describe } from 'vitest';
import { party } from '#test/support/games';
import { cheapKeyFile } from '#test/support/key-files';
import { BOTH_ESCROWS, test } from '#test/support/world/fixture';
import { heldReveal, revealed, staked } from '#test/support/world/scenes';
import { HOUR, STAKE, until } from '#test/support/world/world';

const GAS = parseEther('0.05');
/** Says yes to the budget, the Stake and the Reveal, and then is gone. */
const SITS_DOWN_ONCE = { yes: false, input: 'y\ny\ny\n' };

async function guarded(world) {
  const user = world.desk(await world.fund(party('user')));
  const guard = (...args) => user.start(['guard', ...args, '--rpc', world.node.url]);
  const { address } = await guard('fund', '0.05').result();
  return { user, guard, address };
}

const sentBy = async (world, address) =>
  Number(await world.node.rpc('eth_getTransactionCount', address, 'latest'));
const coinsOf = async (world, address) =>
  BigInt(await world.node.rpc('eth_getBalance', address, 'latest'));

function filesHolding(folder, hex) {
  return readdirSync(folder, { recursive: true }).filter((name) => {
    const path = join(folder, name);
    return statSync(path).isFile() && readFileSync(path, 'utf8').includes(hex.slice(2));
  });
}

describe.concurrent.each(BOTH_ESCROWS)('on the %s escrow, the guard', (_, test) => {
  test('keeps the stake when the host sits on the Reveal, with no further prompt', async ({
    world,
    expect,
  }) => {
    const { user, address } = await guarded(world);
    const { rogue, wallet } = await revealed(world, { user, ...SITS_DOWN_ONCE });
    expect(wallet.output.stderr).toContain('guard puts your secret on-chain');
    rogue.say(rogue.received.Reveal);
    await wallet.says('Your stake is not safe until it settles');
    await world.passTime(121);
    await wallet.says('It is safe to leave');
    await world.passTime(2 * HOUR);

    expect(await wallet.result()).toMatchObject({
      outcome: 'provider-withheld',
      findings: ['sat-on-reveal'],
      net: String(STAKE),
    });
    expect([await sentBy(world, user.address), await sentBy(world, address)]).toEqual([1, 2]);
    expect(wallet.output.stderr.match(/\[y\/N\]/g)).toHaveLength(3);
  });
});

describe.concurrent('the guard', () => {
  test('is in no file but its own, and a held Reveal in none but its game’s', async ({
    world,
    expect,
  }) => {
    const { user } = await guarded(world);
    const { wallet } = await staked(world, { user });
    const { secret } = await heldReveal(user);
    await wallet.kill();
    const [{ id }] = user.liveGames();
    await user.start(['game', 'export', id, join(user.dataFolder, 'exported')]).result();

    const path = join(user.dataFolder, 'guard.json');
    const [{ key }] = JSON.parse(readFileSync(path, 'utf8')).keys;
    expect(filesHolding(user.dataFolder, key)).toEqual(['guard.json']);
    expect(filesHolding(user.dataFolder, secret)).toEqual([`games/live/${id}.json`]);
    expect(statSync(path).mode & 0o077).toBe(0);
    expect(JSON.stringify(wallet.output)).not.toMatch(
      new RegExp(`${key.slice(2)}|${secret.slice(2)}`),
    );
  });

  test('gives its gas back to the user alone, and not unwarned during a game', async ({
    world,
    expect,
  }) => {
    const { user, guard, address } = await guarded(world);
    expect(await guard().result()).toEqual({ address, balance: String(GAS) });
    const stranger = party('stranger').address;
    await user.start(['account', 'watch', stranger]).done;
    expect((await guard('empty', '--to', stranger).done).status).toBe(1);

    await staked(world, { user });
    expect(await guard('empty').done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('watching over 1 game'),
    });
    const before = await coinsOf(world, user.address);
    await guard('empty', '--force').result();
    expect((await coinsOf(world, user.address)) - before).toBeGreaterThan((GAS * 99n) / 100n);
    expect(await coinsOf(world, stranger)).toBe(0n);
  });

  test('puts the secret on-chain at once for someone who wants to leave', async ({
    world,
    expect,
  }) => {
    const { user } = await guarded(world);
    const { rogue, wallet } = await revealed(world, { user });
    await wallet.kill();

    const { status } = await user.start(['game', 'resume', '--until-safe'], { yes: false }).done;
    expect(status).toBe(0);
    expect((await world.onChain(rogue.session)).revealed[4]).toBe(
      rogue.received.Reveal.fields.secret,
    );
    expect(user.liveGames()).toHaveLength(1);
  });

  test('leaves it to any account that has gas, while it is empty', async ({ world, expect }) => {
    const user = world.desk(await world.fund(party('user')));
    await world.node.rpc('anvil_setBalance', user.address, '0x0');
    const savings = await world.fund(party('savings'));
    const { text } = cheapKeyFile('secret', {
      address: savings.address,
      privateKey: hexlify(savings.key),
    });
    writeFileSync(join(user.dataFolder, 'keystore/savings'), text);
    const { rogue, wallet } = await revealed(world, { user });
    expect(wallet.output.stderr).toContain('guard has no gas here');
    await world.passTime(121);

    await until(async () => (await world.onChain(rogue.session)).revealed[4]);
    expect([await sentBy(world, user.address), await sentBy(world, savings.address)]).toEqual([
      0, 1,
    ]);
  });
});
