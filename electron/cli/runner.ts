import { CommandContext } from './context';
import type { Program } from './program';

/** Gives a function that loads the code behind a command only when it runs, and runs it. */
export function runnerFor<Module>(program: Program, load: () => Promise<Module>) {
  return (command: (module: Module, context: CommandContext) => Promise<void>) =>
    CommandContext.run(program.opts(), async (context) => command(await load(), context));
}
