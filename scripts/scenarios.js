/** Vitest files that put many processes through faults and restarts. They run with the heavy tests. */
export const SCENARIOS = [
  'test/electron/backup/games-in-progress.test.ts',
  'test/electron/chain/services-sending.test.ts',
  'test/electron/chain/services.test.ts',
  'test/electron/cli/key-faults.test.ts',
  'test/electron/game/bad-weather.test.ts',
  'test/electron/game/cheating-host.test.ts',
  'test/electron/game/crashes.test.ts',
  'test/electron/game/guard/guard.test.ts',
  'test/electron/game/long-wait.test.ts',
  'test/electron/link/links.test.ts',
  'test/electron/party/commands.test.ts',
  'test/electron/party/in-the-app.test.ts',
];
