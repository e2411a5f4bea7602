import { setTimeout as sleep } from 'node:timers/promises';
import { app, dialog, powerMonitor } from 'electron';
import { toFailure } from '#shared/errors';
import type { DesktopServices } from '../services/desktop';
import type { AtStake } from './at-stake';
import { notify } from './notify';
import { riskLines } from './stake-wording';
import type { WalletWindow } from './wallet-window';

/** A stop that hangs must not leave a windowless process. Everything is on disk before it anyway. */
const STOP_TIMEOUT_MS = 15_000;
/** Of that, what a node that does not answer may use up. */
const SECURING_MS = 10_000;
const [STAY, QUIT, SECURE] = [0, 1, 2];

interface Question {
  message: string;
  detail: string;
  buttons: string[];
}

const SECURING: Question = {
  message: 'Putting your secrets on-chain…',
  detail:
    'Approve what Hongbao asks for. It quits by itself when that is safe. The secret for a ' +
    'table that has yet to start goes on-chain when it does.',
  buttons: ['Stay', 'Quit now'],
};

interface Preventable {
  preventDefault(): void;
}

/** Resolves once nothing can be lost by leaving. Rejects if a secret could not be sent. */
function makeSafe({ games, hosting }: DesktopServices, atStake: AtStake, signal: AbortSignal) {
  return new Promise<void>((resolve, reject) => {
    const asked = new Set<string>();
    let areBondsSafe = false;
    const step = () => {
      const exposed = atStake.holdings.games.filter((game) => !game.isSafeToLeave);
      if (exposed.length === 0 && areBondsSafe) resolve();
      // A table that has yet to start is asked when it has.
      for (const { id, canRecord } of exposed) {
        if (!canRecord || asked.has(id)) continue;
        asked.add(id);
        games.player.act(id, 'reveal-on-chain').catch(reject);
      }
    };
    signal.addEventListener('abort', atStake.changed.subscribe(step));
    step();
    hosting.secureBonds().then(() => {
      areBondsSafe = true;
      if (!signal.aborted) step();
    }, reject);
  });
}

/** While money could be lost, quitting takes a second yes, and a shutdown is held up if it can be. */
export function quitWithCare(
  services: DesktopServices,
  wallet: WalletWindow,
  atStake: AtStake,
  stop: () => Promise<void>,
): void {
  const { window } = wallet;
  let leaving = false;

  /** The user's answer, or QUIT if it becomes safe to quit before they give one. */
  const ask = async (question: Question, untilSafe: (signal: AbortSignal) => Promise<void>) => {
    const over = new AbortController();
    const { signal } = over;
    const manner = { type: 'warning', defaultId: STAY, cancelId: STAY, noLink: true } as const;
    try {
      return await Promise.race([
        dialog
          .showMessageBox(window, { ...question, ...manner, signal })
          .then((box) => box.response),
        untilSafe(signal).then(() => QUIT),
      ]);
    } finally {
      over.abort();
    }
  };

  const confirmed = async (problem?: string): Promise<boolean> => {
    await atStake.refresh();
    if (!atStake.isAtRisk) return true;
    wallet.summon();
    const detail = [...(problem ? [problem] : []), ...riskLines(atStake.holdings)].join('\n\n');
    const buttons = [
      'Stay',
      'Quit anyway',
      ...(atStake.canBeSecured ? ['Put secrets on-chain, then quit'] : []),
    ];
    const question = { message: 'Quit in the middle of a game?', detail, buttons };
    const answer = await ask(question, (signal) => atStake.untilSafe(signal));
    if (answer !== SECURE) return answer === QUIT;
    return ask(SECURING, (signal) => makeSafe(services, atStake, signal)).then(
      (last) => last === QUIT,
      (error: unknown) => confirmed(`A secret was not put on-chain. ${toFailure(error).message}`),
    );
  };

  const leave = async () => {
    if (leaving) return;
    leaving = true;
    if (!(await confirmed())) {
      leaving = false;
      return;
    }
    window.hide();
    setTimeout(() => app.exit(), STOP_TIMEOUT_MS);
    // Whatever was answered: a host that leaves with its secret unrecorded can only lose by it.
    await Promise.race([atStake.secureBonds(), sleep(SECURING_MS)]);
    await stop().finally(() => app.exit());
  };
  app.on('before-quit', (event) => {
    event.preventDefault();
    void leave();
  });

  /** The system may not wait for an answer, so what needs none is done first. */
  const onSessionEnd = (event?: Preventable) => {
    if (!atStake.isAtRisk) return;
    event?.preventDefault();
    void atStake.secureUnasked();
    notify(wallet, 'Hongbao is in the middle of a game', riskLines(atStake.holdings).join('\n'));
    void leave();
  };
  // Linux and macOS.
  powerMonitor.on('shutdown', onSessionEnd);
  // Windows, which gives no `before-quit`. Electron 33 has only the second, which cannot be refused.
  window.on('query-session-end', onSessionEnd);
  window.on('session-end', () => onSessionEnd());
  // How Linux ends a session. Sent again, a signal ends the process at once.
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      onSessionEnd();
      void leave();
    });
  }
  powerMonitor.on('suspend', () => void atStake.secureUnasked());
}
