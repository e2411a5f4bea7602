import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { firstIssue } from '#shared/primitives';
import type { Handler } from '../ipc';

export const nothing = z.undefined();

export function handle<Input, Output>(
  schema: z.ZodType<Input>,
  run: (input: Input) => Output | Promise<Output>,
): Handler<Input, Output> {
  return {
    schema,
    async run(untrusted) {
      const input = schema.safeParse(untrusted);
      if (!input.success)
        throw new HongbaoError('invalid-input', `Not accepted: ${firstIssue(input.error)}.`);
      return run(input.data);
    },
  };
}
