import { clipboard } from 'electron';
import * as z from 'zod';
import { handle } from './handle';

/** Pages are denied the clipboard itself, so that they can write to it but never read it. */
export const copyText = handle(z.string().max(10_000), (text) => clipboard.writeText(text));
