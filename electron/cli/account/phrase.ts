import { HongbaoError } from '#shared/errors';
import { FORMAT_NAMES } from '#shared/keys/import';
import type { CommandContext } from '../context';
import { openKeys, phraseAmong } from './session';
import { GIVE_NEW_PASSWORD } from './wording';

async function find(context: CommandContext, seed: string, deleted = false) {
  const { phrases } = await openKeys(context);
  const phrase = phraseAmong(await phrases.list({ deleted }), seed);
  if (!phrase) throw new HongbaoError('not-found', 'That names no such recovery phrase here.');
  const opening = <T>(task: (id: string, password: string) => Promise<T>) =>
    context.passwords.opening('the recovery phrase', (password) => task(phrase.id, password));
  return { phrases, phrase, opening };
}

export async function list(context: CommandContext, deleted: boolean): Promise<void> {
  const phrases = await (await openKeys(context)).phrases.list({ deleted });
  const lines = phrases.flatMap(({ id, kind, pins }) => [
    `${FORMAT_NAMES[kind]} ${id}`,
    ...pins.map(({ address, path }) => `  ${address} ${path}`),
  ]);
  context.terminal.result(phrases, lines);
}

export async function xpub(context: CommandContext, seed: string, path?: string): Promise<void> {
  const { phrases, opening } = await find(context, seed);
  const result = await opening((id, password) => phrases.xpub(id, password, path));
  context.terminal.result(result, [result.xpub]);
}

export const actions = {
  async show(context: CommandContext, seed: string): Promise<void> {
    const { phrases, opening } = await find(context, seed);
    const secret = await opening((id, password) => phrases.reveal(id, password));
    const lines = [secret.kind === 'xprv' ? secret.xprv : secret.phrase];
    if (secret.kind === 'phrase' && secret.passphrase)
      lines.push(`Passphrase: ${secret.passphrase}`);
    context.terminal.result(secret, lines);
  },

  async update(context: CommandContext, seed: string): Promise<void> {
    const { phrases, phrase, opening } = await find(context, seed);
    await opening(async (id, password) => {
      if (context.passwords.canRetry) await phrases.reveal(id, password);
      await phrases.changePassword(id, password, await context.passwords.fresh(GIVE_NEW_PASSWORD));
    });
    context.terminal.result(phrase, ['Updated. Its key files keep their own passwords.']);
  },

  async delete(context: CommandContext, seed: string): Promise<void> {
    const { phrases, phrase, opening } = await find(context, seed);
    await opening((id, password) => phrases.delete(id, password));
    context.terminal.result(phrase, [`To undo: hongbao account phrase recover ${phrase.id}`]);
  },

  async recover(context: CommandContext, seed: string): Promise<void> {
    const { phrases, phrase } = await find(context, seed, true);
    await phrases.recover(phrase.id);
    context.terminal.result({ ...phrase, deletedAt: undefined }, [`Recovered ${phrase.id}`]);
  },
};
