import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from './support/app';

/** Counts whatever reaches a loopback port of our own, by TCP or UDP. */
async function listenForLeaks() {
  const leaks = [];
  const tcp = createServer((socket) => leaks.push('tcp') && socket.destroy());
  await once(tcp.listen(0, '127.0.0.1'), 'listening');
  const udp = createSocket('udp4').on('message', () => leaks.push('udp'));
  await once(udp.bind(0, '127.0.0.1'), 'listening');
  const ports = { tcp: tcp.address().port, udp: udp.address().port };
  return { leaks, ports, close: () => [tcp, udp].forEach((server) => server.close()) };
}

test('the main window has no Node, no network and no way to approve', async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  await expect(page.getByText('This copy runs on an old fallback')).toHaveCount(
    parseInt(await app.inMain(() => process.versions.electron)) < 45 ? 1 : 0,
  );
  await app.createAccount();
  await app.getPlayMoney();

  await test.step('no Node', async () => {
    const globals = await page.evaluate(() =>
      ['require', 'process', 'Buffer', 'ipcRenderer', 'approval'].filter((name) => name in window),
    );
    expect(globals).toEqual([]);
    const preferences = await app.inMain(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    });
  });

  await test.step('no network, navigation, new window or permission', async () => {
    const { leaks, ports, close } = await listenForLeaks();
    const outcomes = await page.evaluate(async ({ tcp, udp }) => {
      const url = `http://127.0.0.1:${tcp}/`;
      const ends = (target, ...events) =>
        new Promise((resolve) =>
          events.forEach((name) => target.addEventListener(name, () => resolve(name))),
        );
      const peer = new RTCPeerConnection({
        iceServers: [
          { urls: `stun:127.0.0.1:${udp}` },
          { urls: `turn:127.0.0.1:${tcp}?transport=tcp`, username: 'a', credential: 'b' },
        ],
      });
      const gathered = new Promise((resolve) =>
        peer.addEventListener('icecandidate', ({ candidate }) => resolve(candidate)),
      );
      peer.createDataChannel('leak');
      await peer.setLocalDescription();
      return {
        fetch: await fetch(url, { mode: 'no-cors' }).then(
          () => 'sent',
          () => 'error',
        ),
        socket: await ends(new WebSocket(url.replace('http', 'ws')), 'open', 'error'),
        image: await ends(Object.assign(new Image(), { src: url }), 'load', 'error'),
        file: await fetch('app://approval/approval.html').then(
          () => 'read',
          () => 'error',
        ),
        candidate: await gathered,
        window: window.open(url),
        clipboard: await navigator.clipboard.readText().then(
          () => 'read',
          () => 'error',
        ),
      };
    }, ports);
    expect(outcomes).toEqual({
      fetch: 'error',
      socket: 'error',
      image: 'error',
      file: 'error',
      candidate: null,
      window: null,
      clipboard: 'error',
    });

    const wasStopped = await app.inMain(({ BrowserWindow }, port) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      void webContents.executeJavaScript(`location.href = 'http://127.0.0.1:${port}/'`);
      return new Promise((resolve) =>
        webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented)),
      );
    }, ports.tcp);
    close();
    expect({ wasStopped, leaks }).toEqual({ wasStopped: true, leaks: [] });
  });
});

test('only a deliberate click in the approval window approves', async ({ launch }) => {
  const app = await launch();
  const { page } = app;
  await app.createAccount();
  await app.getPlayMoney();
  await app.takeSeat();
  const prompt = await app.prompt('Allow a budget');
  await expect(prompt.getByRole('button', { name: 'Allow budget' })).toBeEnabled();
  const pending = () => prompt.evaluate(async () => (await window.approval.currentPrompt()).value);
  const before = await pending();

  expect(
    await page.evaluate(() =>
      Object.keys(window.wallet).filter((name) => /approv|prompt/i.test(name)),
    ),
  ).toEqual([]);
  expect(await prompt.evaluate(() => 'wallet' in window)).toBe(false);
  // As if the renderer were taken over whole, and could put anything on its channel.
  const reply = await app.inMain(({ BrowserWindow }, ticket) => {
    const { webContents } = BrowserWindow.getAllWindows().find(
      (window) => window.getTitle() === 'Hongbao',
    );
    const invoke = webContents.ipc._invokeHandlers.get('call');
    return invoke({ senderFrame: webContents.mainFrame }, 'answerPrompt', {
      ticket,
      reply: { kind: 'approve' },
    });
  }, before.ticket);
  expect(reply.failure.code).toBe('forbidden');
  expect((await page.evaluate(() => window.wallet.game('../../labels'))).failure.code).toBe(
    'invalid-input',
  );

  await prompt.keyboard.press('Enter');
  await prompt.keyboard.press('Space');
  expect(await pending()).toEqual(before);

  await app.inMain(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()
      .find((window) => window.getTitle() === 'Approve')
      .close(),
  );
  await expect(page.getByText('rejected, and nothing was signed')).toBeVisible();
});
