import { describe, expect, it } from 'vitest';
import { Engine } from '#electron/sandbox/engine';

const MEMORY_BYTES = 32 * 2 ** 20;
const open = async (options = {}) =>
  (await Engine.load(MEMORY_BYTES)).open({ timeMs: 60_000, ...options });

describe('a sandbox', () => {
  it('keeps its state between calls, and shares none with the next', async () => {
    const engine = await Engine.load(MEMORY_BYTES);
    const first = engine.open({ timeMs: 60_000 });
    first.run('var total = 0; function add(n) { return (total += n); }');
    expect([first.call('add', 2), first.call('add', 3)]).toEqual([2, 5]);
    first.close();
    expect(engine.open({ timeMs: 60_000 }).run('typeof total')).toBe('undefined');
  });

  it('passes primitives to and from host functions', async () => {
    const sandbox = await open({ functions: { echo: (value) => value } });
    sandbox.run('function relay(value) { return echo(value); }');
    const values = ['红包 🧧', 1.5, 2n ** 255n, -(2n ** 70n), true, false, null, undefined];
    expect(values.map((value) => sandbox.call('relay', value))).toEqual(values);
    sandbox.close();
  });

  it('has no way to the host but its functions', async () => {
    const names = ['process', 'require', 'fetch', 'std', 'os', 'setTimeout', 'WebAssembly'];
    const found = `${JSON.stringify(names)}.filter((name) => name in globalThis).join()`;
    expect((await open()).run(found)).toBe('');
  });

  it('says what a script threw and where, and carries on', async () => {
    const sandbox = await open();
    expect(() => sandbox.run('\nmissing()', 'mine.js')).toThrow(/ReferenceError.*\(mine\.js:2\)/);
    expect(() => sandbox.run('function (', 'mine.js')).toThrow(/SyntaxError.*mine\.js:1/);
    expect(sandbox.run('1 + 1')).toBe(2);
    sandbox.close();
  });

  it.each([
    ['50 ms', 'for (;;) try { for (;;); } catch {}', 50],
    ['50 ms', '/(a+)+$/.test("a".repeat(64) + "b")', 50],
    ['memory', 'const kept = []; for (;;) kept.push(new Uint8Array(1 << 20));', 60_000],
    ['memory', 'let list; for (;;) list = { list };', 60_000],
    ['stack', '(function down() { down(); })()', 60_000],
    ['stack', 'JSON.parse("[".repeat(1e5))', 60_000],
  ])('stops at its limit of %s: %s', async (limit, script, timeMs) => {
    const sandbox = await open({ timeMs });
    expect(() => sandbox.run(script)).toThrow(`limit of ${limit}`);
    expect(() => sandbox.run('1')).toThrow(`limit of ${limit}`);
    sandbox.close();
  });
});
