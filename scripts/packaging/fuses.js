import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { SetupError } from '../setup/shell.js';

const [OFF, ON, REMOVED] = ['0', '1', 'r'];

/**
 * Fuses newer than electron-builder, by position. It cannot set them, so these are Electron's
 * defaults, which suit us.
 * @type {Record<string, { name: string, wanted: boolean } | undefined>}
 */
const NEWER_FUSES = {
  // Guard pages check WebAssembly's bounds, which keeps it fast.
  8: { name: 'wasmTrapHandlers', wanted: true },
};

/**
 * Reads every fuse back from a built program, and refuses one that is wrong or was never decided.
 * @param {string} executable
 * @param {object} decisions `electronFuses` in electron-builder.yml.
 */
export async function checkFuses(executable, decisions) {
  /** @type {Map<string, unknown>} */
  const decided = new Map(Object.entries(decisions));
  const wire = Object.entries(await getCurrentFuseWire(executable));

  const problems = wire.flatMap(([position, byte]) => {
    const state = String.fromCharCode(Number(byte));
    if (position === 'version' || state === REMOVED) return [];
    const known = FuseV1Options[Number(position)]?.replace(/^./, (first) => first.toLowerCase());
    const name = known ?? NEWER_FUSES[position]?.name ?? `number ${position}`;
    const wanted = known ? decided.get(known) : NEWER_FUSES[position]?.wanted;
    if (typeof wanted !== 'boolean') return [`${name} has not been decided`];
    return state === (wanted ? ON : OFF) ? [] : [`${name} should be ${wanted ? 'on' : 'off'}`];
  });
  if (problems.length > 0) {
    throw new SetupError(`The fuses of ${executable} are wrong: ${problems.join('; ')}.`);
  }
}
