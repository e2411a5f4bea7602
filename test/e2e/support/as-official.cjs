// Starts the app as if on the official Electron, for what it leaves out on the fallback.
const process = require('node:process');

const [major] = require('../../../node_modules/electron/package.json').version.split('.');
Object.defineProperty(process.versions, 'electron', { value: `${major}.0.0` });
require('./driven.cjs');
