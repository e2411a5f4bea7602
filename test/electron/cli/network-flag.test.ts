import { describe, expect, it } from 'vitest';
import { commandGroups } from '#electron/cli/command-groups';
import { createProgram } from '#electron/cli/program';
import { cheapKeyFile, commandLine, saveFile } from '#test/support/keys';
import { BOB, COW, PASSWORD } from '#test/support/signer';

/** What each command needs besides a node. */
const ARGUMENTS = {
  'account discover': () => [BOB],
  deploy: () => ['--from', COW.address],
  'game play': () => ['ws://127.0.0.1:1'],
  'game resume': () => [],
  'game verify': () => [saveFile('0xc0')],
  'guard empty': () => [],
  'guard fund': () => ['1'],
  'guard status': () => [],
  party: () => [],
  serve: () => ['--escrow', BOB, '--from', COW.address, '--port', '0'],
  signer: () => ['--wallet.port', '0', '--ipcdisable'],
  trace: () => ['0'.repeat(64)],
};

function namesOfThoseTaking(flag, command, path = []) {
  const own = command.options.some(({ long }) => long === flag) ? [path.join(' ')] : [];
  const below = command.commands.flatMap((each) =>
    namesOfThoseTaking(flag, each, [...path, each.name()]),
  );
  return [...own, ...below].sort();
}

describe('--network', () => {
  it('is taken by every command that takes --rpc', () => {
    const program = createProgram();
    for (const register of Object.values(commandGroups)) register(program);
    for (const flag of ['--rpc', '--network'])
      expect(namesOfThoseTaking(flag, program)).toEqual(Object.keys(ARGUMENTS));
  });

  // The tests give no named network a node, so the refusal shows that the name was looked up.
  it.each(Object.keys(ARGUMENTS))('chooses the node of `%s`', async (name) => {
    const { run, keyFolder } = commandLine();
    saveFile(cheapKeyFile(PASSWORD, COW).text, 'cow', keyFolder);
    const args = [...name.split(' '), ...ARGUMENTS[name](), '--network', 'base'];
    expect(await run(args, PASSWORD)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('names no node for Base'),
    });
  });
});
