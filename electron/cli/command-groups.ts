import type { Program } from './program';

/** Each file only declares commands; the code behind one is imported when it runs. */
export const commandGroups = import.meta.glob<(program: Program) => void>('./commands/*.ts', {
  eager: true,
  import: 'register',
});
