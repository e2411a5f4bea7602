import type { BrowserWindow } from 'electron';
import type * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import {
  CALL_CHANNEL,
  CHANGE_CHANNEL,
  type InputOf,
  type OutputOf,
  type Reply,
  type Topic,
} from '#shared/ipc/contract';
import { urlOf, type Page } from './pages';

/** A call's implementation together with the schema for its argument. Made by `handle`. */
export interface Handler<Input, Output> {
  schema: z.ZodType<Input>;
  run(untrusted: unknown): Promise<Output>;
}

export type Handlers<Calls> = {
  [Name in keyof Calls]: Handler<InputOf<Calls[Name]>, OutputOf<Calls[Name]>>;
};

/** The one door from a page into the main process. It is open to that window's top frame alone. */
export function answerCalls(
  window: BrowserWindow,
  page: Page,
  handlers: Promise<Record<string, Handler<unknown, unknown>>>,
): void {
  const contents = window.webContents;
  contents.ipc.handle(
    CALL_CHANNEL,
    async ({ senderFrame }, name: unknown, input: unknown): Promise<Reply<unknown>> => {
      try {
        const isTrusted = senderFrame === contents.mainFrame && senderFrame.url === urlOf(page);
        const table = await handlers;
        const handler =
          isTrusted && typeof name === 'string' && Object.hasOwn(table, name) && table[name];
        if (!handler) throw new HongbaoError('forbidden', 'This window may not ask for that.');
        return { value: await handler.run(input) };
      } catch (error) {
        return { failure: toFailure(error) };
      }
    },
  );
}

export function announce(window: BrowserWindow | undefined, topic: Topic): void {
  if (window && !window.isDestroyed()) window.webContents.send(CHANGE_CHANNEL, topic);
}
