import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** Reserved for documentation. No route leads out of these namespaces in any case. */
const PUBLIC = '198.51.100';
const DHT_NODES = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => `${PUBLIC}.${number}`);
const DHT_PORT = 49737;

/** Most home routers keep a port's number. A mobile carrier's picks a new one for every peer. */
export type Router = 'keeps-ports' | 'fully-random';

const rulesFor = (router: Router) => `
  table ip home {
    chain out {
      type nat hook postrouting priority srcnat;
      oifname "wan" masquerade ${router === 'fully-random' ? 'fully-random' : ''}
    }
    chain to_router { type filter hook input priority filter; iifname "wan" drop; }
    chain to_home { type filter hook forward priority filter; iifname "wan" ct state new drop; }
  }`;

/** Why there can be no homes on this machine, if there cannot. */
export function whyNoHomes(): string | undefined {
  const trial = 'ip link add type bridge && ip link add type veth && nft "$1"';
  const args = ['--net', 'sh', '-c', trial, 'sh', rulesFor('fully-random')];
  const { status, stderr, error } = spawnSync('unshare', args, { encoding: 'utf8' });
  if (status === 0) return undefined;
  return `Network namespaces need Linux, root, iproute2 and nftables: ${error?.message ?? stderr.trim()}`;
}

/** A private internet: DHT nodes on a bridge, and homes that each have a router to it. */
export async function startInternet() {
  const held = [];

  /** Each of these ends when its input closes, and so with this process, however that ends. */
  async function hold(program: string, ...args: string[]) {
    const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
    const exited = once(child, 'exit');
    held.push(() => (child.stdin.end(), exited));
    const hasStarted = await Promise.race([once(child.stdout, 'data'), exited.then(() => false)]);
    if (!hasStarted) throw new Error(`${program} ${args.join(' ')} did not start`);
    return child.pid;
  }

  async function namespace() {
    const pid = await hold('unshare', '--net', 'sh', '-c', 'ip link set lo up && echo && exec cat');
    const enter = ['--target', String(pid), '--net'];
    const run = (...lines: string[]) =>
      execFileSync('nsenter', [...enter, 'sh', '-ec', lines.join('\n')]);
    return { pid, run, within: ['nsenter', ...enter] as const };
  }

  const internet = await namespace();
  internet.run(
    'ip link add net type bridge',
    ...DHT_NODES.map((address) => `ip address add ${address}/24 dev net`),
    'ip link set net up',
  );
  const script = fileURLToPath(new URL('dht-nodes.mjs', import.meta.url));
  await hold(...internet.within, process.execPath, script, String(DHT_PORT), ...DHT_NODES);

  let homes = 0;
  /** What to put before a command, to run it in a new home. All have the same private address. */
  async function addHome(kind: Router = 'keeps-ports') {
    const number = 100 + ++homes;
    const [router, home] = [await namespace(), await namespace()];
    internet.run(
      `ip link add to${number} type veth peer name wan netns ${router.pid}`,
      `ip link set to${number} master net up`,
    );
    router.run(
      `ip link add lan type veth peer name eth netns ${home.pid}`,
      `ip address add ${PUBLIC}.${number}/24 dev wan`,
      'ip address add 192.168.1.1/24 dev lan',
      'ip link set wan up',
      'ip link set lan up',
      'echo 1 > /proc/sys/net/ipv4/ip_forward',
      `nft '${rulesFor(kind)}'`,
    );
    home.run(
      'ip address add 192.168.1.2/24 dev eth',
      'ip link set eth up',
      'ip route add default via 192.168.1.1',
    );
    return home.within;
  }

  const stop = () => Promise.all(held.map((release) => release()));
  return { bootstrap: `${DHT_NODES[0]}:${DHT_PORT}`, addHome, stop };
}
