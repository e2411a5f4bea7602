// Preloaded into a command. At exit it reports every attempt to reach anything but the emulator,
// each stopped before any look-up or packet, and the vendor and USB code that was loaded.
const dgram = require('node:dgram');
const dns = require('node:dns');
const { writeFileSync } = require('node:fs');
const Module = require('node:module');
const net = require('node:net');
const process = require('node:process');

const { env } = process;
const attempts = [];

function guard(owner, method, targetOf) {
  const original = owner[method];
  owner[method] = function (...args) {
    const target = targetOf(...args);
    if (target === undefined || target === env.WATCH_ALLOW) return original.apply(this, args);
    attempts.push(`${method} ${target}`);
    throw new Error(`Stopped: ${method} ${target}`);
  };
}

guard(globalThis, 'fetch', (url) => String(url));
guard(net.Socket.prototype, 'connect', (first) => {
  const { host, port, path } = Array.isArray(first) ? first[0] : first;
  return path ?? `${host}:${port}`;
});
guard(dgram.Socket.prototype, 'connect', (port, host) => `${host}:${port}`);
guard(dgram.Socket.prototype, 'send', (_packet, port, host) =>
  typeof port === 'number' ? `${host}:${port}` : undefined,
);
for (const owner of [dns, dns.promises]) {
  guard(owner, 'lookup', (host) => (net.isIP(host) ? undefined : host));
}
const guardedFetch = globalThis.fetch;

const hidden = env.WATCH_HIDE.split(',').filter(Boolean);
const load = Module._load;
Module._load = function (request, ...rest) {
  if (request.split(/[\\/]/).some((part) => hidden.includes(part))) {
    throw new Error(`Cannot find module '${request}'`);
  }
  return load.call(this, request, ...rest);
};

process.on('exit', () => {
  const loaded = Object.keys(require.cache)
    .map((file) => /[\w-]+\.vendor|(?<=node_modules.)(usb|node-hid)\b/.exec(file)?.[0])
    .filter(Boolean);
  const report = {
    attempts,
    loaded: [...new Set(loaded)],
    keptFetch: globalThis.fetch === guardedFetch,
  };
  writeFileSync(env.WATCH_REPORT, JSON.stringify(report));
});
