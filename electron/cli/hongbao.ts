#!/usr/bin/env node
import { CommanderError } from '@commander-js/extra-typings';
import { toFailure } from '#shared/errors';
import { visible } from '#shared/text';
import { commandGroups } from './command-groups';
import { createProgram } from './program';

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

// Node's own way of printing a warning adds a process id and advice on tracing.
process.removeAllListeners('warning');
process.on('warning', ({ message }) => process.stderr.write(`hongbao: ${visible(message)}\n`));

const program = createProgram();
for (const register of Object.values(commandGroups)) register(program);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  } else {
    process.stderr.write(`hongbao: ${visible(toFailure(error).message)}\n`);
    process.exitCode = EXIT_FAILED;
  }
});
