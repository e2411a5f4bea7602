import { toFailure } from '#shared/errors';
import { hostedEndingOf } from '#shared/game/ending';
import type { DesktopServices } from '../services/desktop';
import { Loop } from '../support/loop';
import { notify } from './notify';
import type { Told } from './told';
import type { WalletWindow } from './wallet-window';

const LOOK_MS = 30_000;
/** A node's hiccup is not worth a call, so a trouble is looked at again this often until it lasts. */
const LOOK_AGAIN_MS = 5000;
const LASTING_MS = 30_000;

/** Calls a host back when a bond is in trouble, or a game has ended badly. */
export function watchOverHosting(
  { hosting, options, onStop }: DesktopServices,
  wallet: WalletWindow,
  told: Told,
): void {
  const report = (error: unknown) =>
    options.log('warn', 'hosting-not-watched', { ...toFailure(error) });
  const call = (title: string, body: string) => notify(wallet, title, body, { screen: 'hosting' });

  hosting.ended.subscribe((ending) => {
    const text = hostedEndingOf(ending);
    if (text === undefined) return;
    call('A hosted game has ended', text);
    told.noteHostedEnding(ending.session, text).then(() => wallet.announce('games'), report);
  });

  let trouble: { since: number; isTold: boolean } | undefined;
  const loop = new Loop(async () => {
    const { problems } = await hosting.alarms();
    trouble = problems.length > 0 ? (trouble ?? { since: Date.now(), isTold: false }) : undefined;
    if (!trouble || trouble.isTold) return LOOK_MS;
    trouble.isTold = Date.now() - trouble.since > LASTING_MS;
    if (trouble.isTold) call('Your hosting is in trouble, with a bond out', problems.join('\n'));
    return LOOK_AGAIN_MS;
  }, report);
  hosting.changed.subscribe(() => loop.wake());
  onStop(() => loop.stop());
}
