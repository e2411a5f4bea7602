import createTestnet from 'hyperdht/testnet.js';

/** A DHT of its own, on loopback. `bootstrap` is what `--bootstrap` takes. */
export async function startDht(): Promise<{ bootstrap: string; stop(): Promise<void> }> {
  const testnet = await createTestnet(4);
  const [{ host, port }] = testnet.bootstrap;
  return { bootstrap: `${host}:${port}`, stop: () => testnet.destroy() };
}
