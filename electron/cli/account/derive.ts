import type { Account } from '#shared/account';
import { PATH_SCHEMES, type PathScheme } from '#shared/derivation-path';
import { HongbaoError } from '#shared/errors';
import { MAX_PATHS_AT_ONCE, type Pin } from '#shared/keys/phrase';
import type { UsageCheck } from '../../accounts/wallet';
import { addressIn } from '../addresses';
import type { CommandContext } from '../context';
import type { NodeFlags } from '../node-options';
import { openKeys, phraseAmong } from './session';

/** What a recovery phrase and a watched xpub can both do. */
interface Deriver {
  preview(paths: string[]): Promise<Pin[]>;
  pin(path: string): Promise<Account>;
  discover(isUsed: UsageCheck): Promise<Account[]>;
}

async function withDeriver(
  context: CommandContext,
  seed: string,
  task: (deriver: Deriver) => Promise<(Pin | Account)[]>,
): Promise<void> {
  const { phrases, watchOnly } = await openKeys(context);
  const { signal, passwords, terminal } = context;
  const id = phraseAmong(await phrases.list(), seed)?.id;
  const watched = (await watchOnly.all()).find(({ address }) => address === addressIn(seed));

  let accounts;
  if (id) {
    accounts = await passwords.opening('the recovery phrase', (password) =>
      task({
        preview: (paths) => phrases.preview(id, password, paths),
        pin: (path) => phrases.pin(id, password, path),
        discover: (isUsed) => phrases.discover(id, password, isUsed, signal),
      }),
    );
  } else if (watched) {
    accounts = await task({
      preview: (paths) => watchOnly.preview(watched.address, paths),
      pin: (path) => watchOnly.derive(watched.address, path, { pin: true }),
      discover: (isUsed) => watchOnly.discover(watched.address, isUsed, signal),
    });
  } else {
    throw new HongbaoError('not-found', 'That names no recovery phrase or watched xpub here.');
  }
  if (accounts.length === 0) terminal.say('No used account was found.');
  const lines = accounts.map(({ address, path = '' }) => `${address} ${path}`);
  terminal.result(accounts, lines);
}

export function derive(
  context: CommandContext,
  seed: string,
  typedPaths: string[],
  { scheme, count, pin }: { scheme: PathScheme; count: number; pin?: true },
): Promise<void> {
  if (count < 1 || count > MAX_PATHS_AT_ONCE) {
    throw new HongbaoError('limit-exceeded', `The limit for --count is 1 to ${MAX_PATHS_AT_ONCE}.`);
  }
  const first = Array.from({ length: count }, (_, index) => PATH_SCHEMES[scheme].pathAt(index));
  return withDeriver(context, seed, async (deriver) => {
    // Every path is known to be good before any is pinned.
    const derived = await deriver.preview(typedPaths.length > 0 ? typedPaths : first);
    if (!pin) return derived;
    const pinned: Account[] = [];
    for (const { path } of derived) pinned.push(await deriver.pin(path));
    return pinned;
  });
}

export async function discover(
  context: CommandContext,
  seed: string,
  node: NodeFlags,
): Promise<void> {
  const { openChains, openNode } = await import('../open-chains');
  const chain = await openNode(context, openChains(context), node);
  await withDeriver(context, seed, (deriver) => deriver.discover((one) => chain.isUsed(one)));
}
