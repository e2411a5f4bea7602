import { InvalidArgumentError } from '@commander-js/extra-typings';
import { toFailure } from '#shared/errors';
import { parseBootstrap } from '../link/bootstrap';

export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function bootstrapList(text: string, earlier: string[] | undefined): string[] {
  try {
    return [...(earlier ?? []), ...parseBootstrap(text)];
  } catch (error) {
    throw new InvalidArgumentError(toFailure(error).message);
  }
}
