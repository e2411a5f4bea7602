import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hexlify } from 'ethers';
import { App, PASSWORD } from '#test/e2e/support/app';
import { startCli } from '#test/support/cli';
import { party } from '#test/support/games';
import { cheapKeyFile } from '#test/support/key-files';
import { until } from '#test/support/world/world';
import { TODAY } from './builds';

/** One person's data folder, and the command and the app of one build to use it with. */
export class Desk {
  /** `node` is the flags by which its commands name their node. */
  constructor(town, name, { build = TODAY, env = {}, node = ['--rpc', town.node.url] } = {}) {
    Object.assign(this, { town, name, build, env, node, ...party(name) });
    this.dataFolder = join(town.folder, name);
  }

  /** The same person and folder, with another build or node. */
  using(changes) {
    return new Desk(this.town, this.name, { ...this, ...changes });
  }

  keyFile() {
    return cheapKeyFile(PASSWORD, { address: this.address, privateKey: hexlify(this.key) }).text;
  }

  withKey() {
    mkdirSync(join(this.dataFolder, 'keystore'), { recursive: true });
    writeFileSync(join(this.dataFolder, 'keystore/key'), this.keyFile());
    return this;
  }

  liveGames() {
    const folder = join(this.dataFolder, 'games/live');
    const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
    return names.map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
  }

  /** With `answers`, those are typed in place of `--yes`, and the next question is left open. */
  start(args, { answers = undefined } = {}) {
    const flags = ['--datadir', this.dataFolder, '--password', this.town.passwordFile];
    const { child, output, done } = startCli(
      [...flags, '--lightkdf', '--json', ...(answers ? [] : ['--yes']), ...args],
      { build: this.build, env: this.env, input: answers ? undefined : '' },
    );
    if (answers) child.stdin.write(answers.map((answer) => `${answer}\n`).join(''));
    let hasEnded = false;
    void done.then(() => (hasEnded = true));

    const title = `${this.name}: hongbao ${args.join(' ')}`;
    const failure = (what) => new Error(`${title} ${what}:\n${output.stderr}${output.stdout}`);
    const lastsUntil = async (condition, what) => {
      await until(() => condition() || hasEnded).catch(() => undefined);
      if (!condition()) throw failure(`never ${what}`);
    };
    const command = {
      title,
      child,
      output,
      done,
      hasEnded: () => hasEnded,
      kill: () => (child.kill('SIGKILL'), done),
      says: (words) => lastsUntil(() => output.stderr.includes(words), `said "${words}"`),
      /** Its JSON, while it may go on running. */
      async printed() {
        await lastsUntil(() => /^[^\s{[].*\n$|[}\]]\n$/.test(output.stdout), 'printed a result');
        return JSON.parse(output.stdout);
      },
      /** Its JSON, once it has succeeded. */
      async result() {
        await lastsUntil(() => hasEnded, 'ended');
        if (child.exitCode !== 0) throw failure(`exited with ${child.exitCode}`);
        return JSON.parse(output.stdout);
      },
    };
    this.town.commands.push(command);
    this.town.defer(command.kill);
    return command;
  }

  run(...args) {
    return this.start(args).result();
  }

  play(invite, options = {}) {
    return this.start(['game', 'play', invite, ...this.node, '--from', this.address], options);
  }

  /** Sits down, and stops at the question whether to reveal. */
  playUpToReveal(invite) {
    // A budget of one stake is asked for afresh in every game, so there are always two questions.
    const seat = ['--from', this.address, '--budget', '10'];
    return this.start(['game', 'play', invite, ...this.node, ...seat], { answers: ['y', 'y'] });
  }

  startServing() {
    const where = [...this.node, '--escrow', this.town.deployment.escrow, '--from', this.address];
    return this.start(['serve', ...where, '--port', '0', '--fee', '100']);
  }

  /** A host that is listening, with its `invite` and `url`. */
  async serve() {
    const command = this.startServing();
    return { ...command, ...(await command.printed()) };
  }

  /** With `HOME` in its `env`, the app is a full copy on any runtime. */
  async launch() {
    const app = await App.launch(this.dataFolder, [], this.env.HOME, this);
    this.town.defer(() => app.quit());
    return app;
  }
}
