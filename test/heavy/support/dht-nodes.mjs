// node dht-nodes.mjs PORT ADDRESS...   runs a DHT node on each address, until its input closes
import process from 'node:process';
import HyperDHT from 'hyperdht';

const [port, first, ...others] = [Number(process.argv[2]), ...process.argv.slice(3)];
await HyperDHT.bootstrapper(port, first, { host: first, bootstrap: [] }).fullyBootstrapped();
for (const host of others) {
  const options = { host, port, ephemeral: false, firewalled: false };
  await new HyperDHT({ ...options, bootstrap: [`${first}:${port}`] }).fullyBootstrapped();
}
process.stdout.write('ready\n');
process.stdin.resume().on('close', () => process.exit());
