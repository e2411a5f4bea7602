import { buildProject } from './setup/project.js';
import { main } from './setup/shell.js';

await main(buildProject);
