// JavaScript that runs in the sandbox before a rules file, to give it the globals that Clef does.
// The package exports only modules, and the sandbox needs a plain script.
import bigNumberSource from '../../node_modules/bignumber.js/dist/bignumber.js?raw';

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

/** Clef has bignumber.js 2.0.3. These are the names that later versions dropped. */
export const BIG_NUMBER = `
${bigNumberSource}
(function () {
const renamed = {
  add: 'plus', sub: 'minus', mul: 'times', neg: 'negated', cmp: 'comparedTo', equals: 'eq',
  greaterThan: 'gt', greaterThanOrEqualTo: 'gte', lessThan: 'lt', lessThanOrEqualTo: 'lte',
  isInt: 'isInteger', isNeg: 'isNegative', divToInt: 'idiv', toPower: 'pow', shift: 'shiftedBy',
};
const methods = BigNumber.prototype;
for (const old in renamed) methods[old] = methods[renamed[old]];
const whole = (mode) => function () { return this.integerValue(mode); };
methods.ceil = whole(BigNumber.ROUND_CEIL);
methods.floor = whole(BigNumber.ROUND_FLOOR);
methods.trunc = methods.truncated = whole(BigNumber.ROUND_DOWN);
methods.round = function (places, mode) { return this.decimalPlaces(places ?? 0, mode); };
methods.toDigits = function (digits, mode) { return digits ? this.precision(digits, mode) : this; };
BigNumber.another = BigNumber.clone;
})();
`;
