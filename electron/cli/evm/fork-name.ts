import { InvalidArgumentError } from '@commander-js/extra-typings';
import { FORKS, type Fork } from '../../evm/forks';

export function forkName(text: string): Fork {
  const wanted = text.trim().toLowerCase();
  const [, fork] = Object.entries(FORKS).find(([name]) => name.toLowerCase() === wanted) ?? [];
  if (fork) return fork;
  throw new InvalidArgumentError(`Give one of ${Object.keys(FORKS).join(', ')}.`);
}
