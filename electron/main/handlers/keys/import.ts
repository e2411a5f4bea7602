import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { ImportCalls, ImportSource } from '#shared/ipc/keys';
import type { ImportInput } from '#shared/keys/import';
import { MAX_KEY_FILE_BYTES } from '#shared/keys/limits';
import { importAnswersSchema, importInputSchema } from '#shared/keys/schemas';
import type { DesktopServices } from '../../../services/desktop';
import { readLimited } from '../../../storage/files';
import type { Handlers } from '../../ipc';
import type { WalletWindow } from '../../wallet-window';
import { handle, nothing } from '../handle';
import { welcome } from './new-account';
import { askWhatToOpen } from '../../file-dialogs';

const { content, format } = importInputSchema.shape;
const source = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('picked') }),
  z.object({ kind: z.literal('given'), content }),
  z.object({ kind: z.literal('in-key-folder'), name: z.string() }),
]);

export function importHandlers(
  services: DesktopServices,
  wallet: WalletWindow,
): Handlers<ImportCalls> {
  const { importer } = services.keys;
  let staged: { ticket: string; input: ImportInput } | undefined;

  const discard = () => {
    if (staged?.input.content instanceof Uint8Array) staged.input.content.fill(0);
    staged = undefined;
  };

  const offered = async (name: string) => {
    const path = (await importer.offers()).find((offer) => basename(offer) === name);
    if (path === undefined) throw new HongbaoError('not-found', 'That file is no longer there.');
    return path;
  };

  const read = async (from: ImportSource) => {
    if (from.kind === 'given') return { content: from.content, fileName: undefined };
    const path = await (from.kind === 'picked'
      ? askWhatToOpen(wallet, 'openFile', { title: 'Import a key' })
      : offered(from.name));
    if (path === undefined) return undefined;
    return { content: await readLimited(path, MAX_KEY_FILE_BYTES), fileName: basename(path) };
  };

  return {
    stageImport: handle(z.object({ source, format }), async (wish) => {
      const found = await read(wish.source);
      if (!found) return null;
      const input = { content: found.content, format: wish.format };
      const preview = await importer.inspect(input);
      discard();
      staged = { ticket: randomUUID(), input };
      return { ...preview, ticket: staged.ticket, fileName: found.fileName };
    }),

    finishImport: handle(
      z.object({ ticket: z.string(), answers: importAnswersSchema }),
      async ({ ticket, answers }) => {
        if (staged?.ticket !== ticket) {
          throw new HongbaoError('not-found', 'Choose what to import again.');
        }
        // A copy, because closing the dialog wipes the staged bytes while the KDF still runs.
        const input = structuredClone(staged.input);
        try {
          const result = await importer.import(input, answers);
          await welcome(services, result.account);
          wallet.announce('keys');
          return result;
        } finally {
          if (input.content instanceof Uint8Array) input.content.fill(0);
        }
      },
    ),

    discardImport: handle(nothing, discard),
  };
}
