import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.HONGBAO_VECTORS;

/** For `describe.skipIf`: outside vectors are read in place, and their tests skip without them. */
export const noVectors = !folder;

export const vectorPath = (path) => join(folder ?? '', path);

/** A JSON list of cases. Without vectors it has one placeholder, so that the skip is reported. */
export function vectorCases(path) {
  if (noVectors) return [{ name: path, file: path }];
  return JSON.parse(readFileSync(vectorPath(path), 'utf8'));
}
