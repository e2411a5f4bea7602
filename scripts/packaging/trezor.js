import { say } from '../setup/shell.js';

/** The one file in out/main that holds Trezor's code, whose licence grants no redistribution. */
export const TREZOR_BUNDLE = 'trezor.vendor.cjs';

/** Whether the builder has the right to ship it. Says so when it is left out. */
export function shipsTrezor() {
  const settled = process.env.HONGBAO_TREZOR_LICENCE === 'settled';
  if (!settled) say("Leaving out Trezor's library: see docs/packaging.md for its licence.");
  return settled;
}
