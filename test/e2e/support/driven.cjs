// Starts the app, but opens no window until Playwright has attached: it can hang on one that is loading.
const { app } = require('electron');

const attached = new Promise((resolve) => (globalThis.driverAttached = resolve));
const ready = Promise.all([app.whenReady(), attached]);
app.whenReady = () => ready;
require('../../../out/main/app.cjs');
