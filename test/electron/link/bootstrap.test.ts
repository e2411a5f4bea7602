import { BOOTSTRAP_NODES } from 'hyperdht/lib/constants.js';
import { afterEach, expect, test, vi } from 'vitest';
import { bootstrapNodes } from '#electron/link/bootstrap';
import { readLaunchOptions } from '#electron/main/launch-options';
import { createProgram } from '#electron/cli/program';
import { createChainServices } from '#electron/services/chains';
import { silentLog } from '#electron/support/log';

afterEach(() => vi.unstubAllEnvs());

const readers = {
  app: (args: string[]) => readLaunchOptions(args, '45.0.0').bootstrap,
  command: (args: string[]) =>
    createProgram()
      .configureOutput({ writeErr: () => {} })
      .parse(args, { from: 'user' })
      .opts().bootstrap,
};

test.each(Object.entries(readers))('the %s reads and checks --bootstrap', (_name, read) => {
  expect(read([])).toBeUndefined();
  expect(read(['--bootstrap', '127.0.0.1:1, Localhost:2', '--bootstrap=dht.test:3'])).toEqual([
    '127.0.0.1:1',
    'localhost:2',
    'dht.test:3',
  ]);
  for (const wrong of ['', 'host', 'host:0', 'host:65536', 'a:1,', '[::1]:1', 'a@127.0.0.1:1'])
    expect(() => read([`--bootstrap=${wrong}`]), wrong).toThrow('takes HOST:PORT');
});

/** It cannot start a process, so nothing is contacted even if a refusal is missing. */
function reach(options) {
  const fork = () => expect.unreachable('a process was started');
  const chains = createChainServices({ dataFolder: 'unused', log: silentLog, fork, ...options });
  return chains.links.reach({ key: `0x${'11'.repeat(32)}`, secret: '0x22' }).finally(chains.stop);
}

test.for([undefined, []])('tests cannot reach the public DHT by a slip', async (bootstrap) => {
  await expect(reach({ bootstrap })).rejects.toThrow('HONGBAO_ENDPOINTS is set');
});

test('the fallback Electron refuses the public nodes, and any other off this computer', async () => {
  vi.stubEnv('HONGBAO_ENDPOINTS', undefined);
  for (const bootstrap of [undefined, ['127.0.0.1:1', 'dht.test:1']])
    await expect(reach({ bootstrap, loopbackOnly: true })).rejects.toThrow('only to this computer');
});

test('the public nodes are those that the library names', () => {
  vi.stubEnv('HONGBAO_ENDPOINTS', undefined);
  expect(bootstrapNodes(undefined)).toEqual(BOOTSTRAP_NODES.map((node) => node.split('@')[1]));
});
