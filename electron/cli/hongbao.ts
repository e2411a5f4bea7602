#!/usr/bin/env node
import { CommanderError } from '@commander-js/extra-typings';
import { toFailure } from '#shared/errors';
import { visible } from '#shared/text';
import { createProgram, type Program } from './program';

const EXIT_FAILED = 1;
const EXIT_USAGE = 2;

/** Each file only declares commands; the code behind one is imported when it runs. */
const commandGroups = import.meta.glob<(program: Program) => void>('./commands/*.ts', {
  eager: true,
  import: 'register',
});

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
