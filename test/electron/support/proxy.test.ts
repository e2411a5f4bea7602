import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { probeNode } from '#electron/chain/connect';
import { proxyAgentFor } from '#electron/support/proxy';
import { runCli } from '#test/support/cli';
import { startNode } from '#test/support/faulty-node';
import { temporaryFolder } from '#test/support/folders';
import * as proxies from '#test/support/forward-proxy';

const { HIDDEN_HOST, NO_PROXIES, startForwardProxy, startSocksProxy } = proxies;
let node;
beforeAll(async () => void (node = await startNode()));
afterAll(() => node.stop());

/** The node's port and, with `isSecure`, a certificate for the hidden name. */
async function doorTo(isSecure) {
  const { port } = new URL(node.url);
  if (!isSecure) return { port, env: {} };
  const folder = temporaryFolder();
  const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
  const subject = ['-subj', '/CN=test', '-addext', `subjectAltName=DNS:${HIDDEN_HOST}`];
  const keyType = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];
  const files = ['-keyout', key, '-out', cert];
  execFileSync('openssl', ['req', '-x509', ...keyType, ...files, ...subject], { stdio: 'ignore' });
  const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (socket) => {
    const plain = connect(Number(port), '127.0.0.1').on('error', () => {});
    socket.on('error', () => {}).on('close', () => plain.destroy());
    socket.pipe(plain).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { port: server.address().port, env: { NODE_EXTRA_CA_CERTS: cert } };
}

const addNetwork = (url, env) =>
  runCli(['--datadir', temporaryFolder(), 'network', 'add', url], {
    env: { ...NO_PROXIES, ...env },
  });

describe('the user’s proxy', () => {
  it.each([
    ['https', 'HTTPS_PROXY', startForwardProxy, 'url'],
    ['https', 'https_proxy', startForwardProxy, 'address'],
    ['wss', 'HTTPS_PROXY', startForwardProxy, 'url'],
    ['http', 'HTTP_PROXY', startForwardProxy, 'url'],
    ['https', 'ALL_PROXY', startSocksProxy, 'url'],
  ])('carries %s when it is in %s', async (scheme, variable, start, spelling) => {
    const [proxy, door] = await Promise.all([start(), doorTo(scheme !== 'http')]);
    onTestFinished(proxy.stop);
    const env = { ...door.env, [variable]: proxy[spelling] };
    const { stdout, stderr } = await addNetwork(`${scheme}://${HIDDEN_HOST}:${door.port}`, env);
    expect([stdout, stderr]).toEqual([expect.stringContaining('chain 1337'), '']);
    expect(new Set(proxy.seen)).toEqual(new Set([HIDDEN_HOST]));
  });

  it('is the system’s, unless the environment names one', async () => {
    const [system, named] = await Promise.all([startForwardProxy(), startForwardProxy()]);
    onTestFinished(() => [system, named].forEach(({ stop }) => stop()));
    for (const [name, value] of Object.entries(NO_PROXIES)) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const url = `http://${HIDDEN_HOST}:${new URL(node.url).port}`;
    const probe = () => probeNode(url, async () => system.url);

    expect(await probe()).toMatchObject({ chainId: 1337n });
    expect(system.seen.splice(0)).toContain(HIDDEN_HOST);
    vi.stubEnv('HTTP_PROXY', named.url);
    await probe();
    expect([system.seen, named.seen[0]]).toEqual([[], HIDDEN_HOST]);
  });

  it('is passed over for this computer', async () => {
    const proxy = await startForwardProxy();
    onTestFinished(proxy.stop);
    const { status } = await addNetwork(node.url, { ALL_PROXY: proxy.url });
    expect([status, proxy.seen]).toEqual([0, []]);
  });

  it('is passed over for NO_PROXY, and refused unquoted if it is of an unknown kind', async () => {
    const target = new URL(`https://${HIDDEN_HOST}`);
    for (const [name, value] of Object.entries(NO_PROXIES)) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv('HTTPS_PROXY', 'ftp://me:hunter2@127.0.0.1:1');
    await expect(proxyAgentFor(target)).rejects.toThrow(
      /^The proxy’s address must start with[^@]*$/,
    );
    vi.stubEnv('NO_PROXY', '.invalid');
    expect(await proxyAgentFor(target)).toBeUndefined();
  });
});
