import { builtFile } from '#electron/support/built-files';

/** A path that `npm run test:heavy` has set up. */
export function prepared(variable) {
  const folder = process.env[variable];
  if (!folder) throw new Error(`${variable} is not set. Run these tests with npm run test:heavy.`);
  return folder;
}

/** Built checkouts. Either can be the `build` of a desk, `startCli` or `App.launch`. */
export const TODAY = builtFile('..');
export const RELEASED = prepared('HONGBAO_RELEASED');
