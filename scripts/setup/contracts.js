import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './shell.js';

export function compileContracts() {
  mkdirSync(join(projectRoot, 'contracts/artifacts'), { recursive: true });
}
