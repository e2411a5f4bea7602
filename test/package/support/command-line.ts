import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { verifyTranscript } from '#shared/game/verifier';
import { keyAt } from '#test/devices/device-model';
import { LedgerModel } from '#test/devices/ledger-model';
import { TrezorModel } from '#test/devices/trezor-model';
import { startDht } from '#test/support/dht';
import { run } from './programs';

/** Reaches each kind of file that an installed `hongbao` has to find. */
export async function exerciseCommandLine(program, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'password'), 'lantern dumpling koi\n');
  const flags = ['--datadir', 'data', '--password', 'password', '--lightkdf', '--json', '--yes'];
  const hongbao = async (...args) =>
    JSON.parse((await run(program, [...flags, ...args], { cwd: folder })).stdout);

  await test.step('a worker finds a vanity address', async () => {
    expect((await hongbao('account', 'new', '--prefix', 'a')).address).toMatch(/^0xa/i);
  });

  await test.step('a practice game settles on anvil', async () => {
    const played = await hongbao(
      'game',
      'play',
      '--practice',
      '--throwaway',
      '--transcript',
      'game',
    );
    const { verdict } = verifyTranscript(readFileSync(join(folder, 'game'), 'utf8').trim());
    expect(played).toMatchObject({ verdict: 'settled', payouts: verdict.payouts.map(String) });
  });

  await test.step('the link process announces a party', async () => {
    const dht = await startDht();
    const party = ['party', '--practice', '--bots', '4', '--bootstrap', dht.bootstrap];
    expect((await hongbao(...party).finally(dht.stop)).invite).toMatch(/^hongbao:\/\/party\//);
  });

  await test.step("Ledger's library loads, and Trezor's absence is explained", async () => {
    const [ledger, trezor] = [new LedgerModel(), new TrezorModel()];
    try {
      await Promise.all([ledger.serve(), trezor.serve()]);
      const emulators = ['--ledger-tcp', ledger.endpoint, '--trezor-udp', trezor.endpoint];
      const [first] = await hongbao(...emulators, 'device', 'accounts', '--ledger');
      expect(first.address).toBe(keyAt(DEFAULT_PATH).address);
      expect((await hongbao(...emulators, 'device', 'list')).off).toEqual([
        { vendor: 'trezor', reason: expect.stringContaining('has no Trezor library') },
      ]);
    } finally {
      await Promise.all([ledger.unplug(), trezor.unplug()]);
    }
  });
}
