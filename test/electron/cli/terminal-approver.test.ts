import { setImmediate as turnOfLoop } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Passwords } from '#electron/cli/passwords';
import { terminalApprover } from '#electron/cli/terminal-approver';

it('gives the terminal to one of a command’s own requests at a time, password included', async () => {
  const screen = [];
  const typed = ['y', 'pw', 'n'];
  const terminal = {
    signal: new AbortController().signal,
    say: (...lines) => screen.push(...lines.filter(Boolean)),
    ask: async (question) => (screen.push(question), typed.shift()),
  };
  const approver = terminalApprover(terminal, new Passwords(terminal), { yes: false });
  const [first, second] = ['First', 'Second'].map((title) =>
    approver.open({ subject: { title, facts: [], warnings: [], approveLabel: 'Sign' } }),
  );

  const decisions = [first.decide(), second.decide()];
  await decisions[0];
  await turnOfLoop();
  await first.askPassword();
  first.close();

  expect(await Promise.all(decisions)).toEqual([true, false]);
  expect(screen).toEqual(['First', 'Sign? [y/N] ', 'Password: ', 'Second', 'Sign? [y/N] ']);
});
