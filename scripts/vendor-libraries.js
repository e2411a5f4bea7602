// Ledger's and Trezor's libraries are imported only by files named *.vendor.ts, and run only as
// bundled here: with no way onto the network, while the rest of the app keeps its own.
import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

const STUB = '\0vendor-stub:';
const CONNECT = '\0trezor-connect';
/** Connect brings @ethereumjs along, which has a client for nodes. */
const VENDOR_FILE = /[\\/]node_modules[\\/]@(ledgerhq|trezor|ethereumjs)[\\/]/;

/** Connect takes "not found" in silence, whereas a rejection makes it print warnings. */
const NOT_FOUND = '(async () => new Response(null, { status: 404 }))';
const REFUSE = '(function () { throw new Error("This library is built without a network."); })';

/** @type {Record<string, string>} */
const STUBS = {
  'cross-fetch': `module.exports = ${NOT_FOUND};`,
  axios: `module.exports = Object.assign(${REFUSE}, { get: ${REFUSE}, request: ${REFUSE} });`,
  // Clients for other coins' servers, and most of Connect's weight.
  '@trezor/blockchain-link': `module.exports = ${REFUSE};`,
};

const PATCHES = [
  {
    // It requires a coin's methods by a computed path, which no bundler can follow.
    file: '@trezor/connect/lib/core/method.js',
    from: 'require(s)',
    to: 'require("../api/ethereum/api/index.js")',
  },
  {
    // Nobody catches this one, so a device lost while it is being opened would end the process.
    file: '@trezor/connect/lib/device/Device.js',
    from: 'Promise.all([this.acquirePromise',
    to: 'Promise.allSettled([this.acquirePromise',
  },
];

/** Their native halves would have to be compiled at install. Only other coins use them. */
const PLAIN_JAVASCRIPT = ['blake-hash', 'tiny-secp256k1'];

/** Each vendor file is an entry of the build, so that tests can load the very same bundle. */
export const vendorEntries = Object.fromEntries(
  readdirSync('electron', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.vendor.ts'))
    .map((file) => [basename(file, '.ts'), join('electron', file)]),
);

/** @returns {import('vite').Plugin} */
export function offlineVendorLibraries() {
  return {
    name: 'offline-vendor-libraries',
    enforce: 'pre',
    resolveId(source, importer, options) {
      if (source === '@trezor/connect' && importer?.endsWith('.vendor.ts')) return CONNECT;
      if (!importer || !VENDOR_FILE.test(importer)) return null;
      if (PLAIN_JAVASCRIPT.includes(source)) return this.resolve(`${source}/js`, importer, options);
      const name = Object.keys(STUBS).find((stub) => `${source}/`.startsWith(`${stub}/`));
      return name === undefined ? null : `${STUB}${name}`;
    },
    load(id) {
      // Its types promise a default export, which as CommonJS lies one level further down.
      if (id === CONNECT) return 'module.exports = require("@trezor/connect").default;';
      return id.startsWith(STUB) ? STUBS[id.slice(STUB.length)] : null;
    },
    transform(code, id) {
      if (!VENDOR_FILE.test(id) || !id.endsWith('.js')) return null;
      const patch = PATCHES.find(({ file }) => id.replaceAll('\\', '/').endsWith(file));
      if (patch) {
        if (!code.includes(patch.from)) this.error(`${patch.file} has changed: review its patch.`);
        return code.replace(patch.from, patch.to);
      }
      return /(?<![\w.])fetch\(/.test(code) ? `${code}\nvar fetch = ${NOT_FOUND};` : null;
    },
  };
}

/**
 * For tests, which otherwise run the source.
 * @returns {import('vite').Plugin}
 */
export function builtVendorLibraries() {
  return {
    name: 'built-vendor-libraries',
    enforce: 'pre',
    resolveId: (source) =>
      source.endsWith('.vendor') ? resolve('out/main', `${basename(source)}.cjs`) : null,
  };
}
