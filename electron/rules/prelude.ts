// JavaScript that runs in the sandbox before a rules file, to give it the globals that Clef does.
import bigNumberSource from 'bignumber.js/bignumber.min.js?raw';

/** Text crosses to the host as JSON, which keeps a NUL or half a character as it is. */
export const GLOBALS = `
var storage, console;
(function (get, put, print, { parse, stringify }) {
  storage = {
    get: (name) => parse(get(stringify(String(name)))),
    put: (name, value) => void put(stringify([String(name), String(value ?? '')])),
  };
  // The first releases of Clef spelled them with capitals.
  storage.Get = storage.get;
  storage.Put = storage.put;
  const log = (...values) => void print(stringify(values.map(String).join(' ')));
  console = { log, info: log, warn: log, error: log };
})(hostGet, hostPut, hostPrint, JSON);
delete globalThis.hostGet, delete globalThis.hostPut, delete globalThis.hostPrint;
`;

/** package.json holds it at Clef's 2.0.3: later versions drop methods, and read hex differently. */
export const BIG_NUMBER = bigNumberSource;
