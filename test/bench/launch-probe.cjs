// Starts either the app or an empty window, and prints a line once its first screen can be used.
const process = require('node:process');
const { app, BrowserWindow } = require('electron');

const { PROBE_APP, PROBE_SELECTOR, PROBE_USER_DATA } = process.env;

const whenDrawn = `new Promise((resolve) => {
  const look = () => requestAnimationFrame(document.querySelector(${JSON.stringify(PROBE_SELECTOR)}) ? resolve : look);
  look();
})`;
app.once('web-contents-created', (_event, contents) => {
  contents.once('dom-ready', () =>
    contents.executeJavaScript(whenDrawn).then(() => process.stdout.write('usable\n')),
  );
});

if (PROBE_APP) {
  require(PROBE_APP);
} else {
  app.setPath('userData', PROBE_USER_DATA);
  app
    .whenReady()
    .then(() => new BrowserWindow({ width: 1120, height: 760 }).loadURL('data:text/html,<body>'));
}
