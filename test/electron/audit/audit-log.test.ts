import { appendFileSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { Interface, Transaction, id } from 'ethers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { abi } from '#artifacts/PacketEscrow';
import { openAuditLog } from '#electron/audit/audit-log';
import { checkAuditLog, recentRequests } from '#electron/audit/reading';
import { createSigningServices } from '#electron/services/signing';
import { standingRule } from '#electron/signing/standing-rule';
import { toTypedData } from '#shared/game/message';
import { hashTypedData } from '#shared/typed-data';
import { STAKE, message, person, typedData } from '#test/support/devices';
import { temporaryFolder } from '#test/support/folders';
import { managerOf } from '#test/support/memory-keys';
import { BOB, COW, toJson } from '#test/support/signer';

const record = (request) => ({
  time: 'now',
  request: String(request),
  action: 'test',
  outcome: 'answered',
});
const problemsOf = async ({ path }, noted) => (await checkAuditLog(path, noted)).problems.join(' ');

async function logOf(count, folder = temporaryFolder()) {
  const log = openAuditLog(folder);
  for (let index = 0; index < count; index++) await log.append(record(index));
  const lines = readFileSync(log.path, 'utf8').split(/(?<=\n)/);
  return { log, lines, rewrite: (changed) => writeFileSync(log.path, changed.join('')) };
}

function signing(approver = { open: () => person() }) {
  const manager = managerOf(COW.privateKey);
  const services = createSigningServices({ dataFolder: temporaryFolder(), manager, approver });
  const sign = (payload, extras) =>
    services.signer.sign({ account: { address: COW.address }, payload, ...extras });
  return {
    ...services,
    sign,
    logged: async () => (await recentRequests(services.audit.path, 99)).reverse(),
  };
}

describe('the audit log', () => {
  it('stays one private chain under several writers', async () => {
    const folder = temporaryFolder();
    const writers = Array.from({ length: 4 }, () => openAuditLog(folder));
    const write = async (log) => {
      for (let index = 0; index < 10; index++)
        await Promise.all([1, 2].map(() => log.append(record(index))));
    };
    await Promise.all(writers.map(write));
    expect(await checkAuditLog(writers[0].path)).toMatchObject({ entries: 80, problems: [] });
    if (process.platform !== 'win32') expect(statSync(writers[0].path).mode & 0o777).toBe(0o600);
  });

  it('shows any one changed character', async () => {
    const { log, lines, rewrite } = await logOf(3);
    const text = lines.join('');
    const property = fc.asyncProperty(
      fc.nat(text.length - 1),
      fc.constantFrom('0', 'x', '"', '\n'),
      async (at, character) => {
        fc.pre(text[at] !== character);
        rewrite([text.slice(0, at), character, text.slice(at + 1)]);
        expect(await problemsOf(log)).not.toBe('');
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });

  it('shows entries that were removed or swapped', async () => {
    const { log, lines, rewrite } = await logOf(4);
    for (const order of [[1, 2, 3], [0, 2, 3], [0, 2, 1, 3], [0, 1, 1, 2, 3], []]) {
      rewrite(order.map((index) => lines[index]));
      expect(await problemsOf(log), order.join()).not.toBe('');
    }
  });

  it('shows a cut tail for good, with or without its head file', async () => {
    for (const losesHead of [false, true]) {
      const { log, lines, rewrite } = await logOf(4);
      rewrite(lines.slice(0, 2));
      if (losesHead) rmSync(`${log.path}.head`);
      expect(await problemsOf(log)).toContain(
        losesHead ? 'may have been cut' : 'had reached entry 4',
      );
      await log.append(record('later'));
      expect(await problemsOf(log)).toContain(
        losesHead ? 'may have been cut' : 'entries are missing',
      );
    }
  });

  it('shows a whole rewrite only to someone who noted its fingerprint', async () => {
    const folder = temporaryFolder();
    const { log } = await logOf(3, folder);
    const { fingerprint } = await checkAuditLog(log.path);
    await log.append(record('later'));
    expect(await problemsOf(log, fingerprint)).toBe('');
    for (const path of [log.path, `${log.path}.head`]) rmSync(path);
    await logOf(2, folder);
    expect(await problemsOf(log)).toBe('');
    expect(await problemsOf(log, fingerprint)).toContain('noted fingerprint');
  });

  it('carries on after Clef’s lines, and after a line torn by a crash', async () => {
    const log = openAuditLog(temporaryFolder());
    writeFileSync(log.path, 'time=2026-06-03T16:39:12 level=INFO msg=Configured\n');
    await log.append(record(1));
    expect(await problemsOf(log)).toBe('');
    appendFileSync(log.path, '{"version":1,"se');
    await log.append(record(2));
    expect(await checkAuditLog(log.path)).toMatchObject({
      entries: 2,
      problems: [expect.stringContaining('Line 3')],
    });
  });
});

describe('the wallet’s own requests', () => {
  it('are recorded with whoever decided them', async () => {
    const approvers = [
      person(),
      person({ decide: async () => false }),
      person({ decider: 'yes-flag' }),
    ];
    const open = (request) => approvers.shift() ?? standingRule(() => true).open(request);
    const { sign, logged, lossLimit } = signing({ open });
    for (let count = 0; count < 4; count++) await sign(message()).catch(() => {});
    await sign(message(), { signal: AbortSignal.abort() }).catch(() => {});
    await lossLimit.set(1n);
    await sign(typedData(STAKE)).catch(() => {});
    expect((await logged()).map(({ outcome, decidedBy }) => `${outcome} ${decidedBy}`)).toEqual([
      ...['signed person', 'rejected person', 'signed yes-flag', 'signed standing-rule'],
      ...['withdrawn asker', 'refused check'],
    ]);
  });

  it('leave no trace of a secret, in the log or in a prompt', async () => {
    const shown = [];
    const { sign, audit, logged } = signing({
      open: ({ subject }) => (shown.push(subject), person()),
    });
    const [session, secret] = [id('session'), id('secret')];
    const reveal = toTypedData(
      { chainId: 1n, escrow: BOB },
      { type: 'Reveal', fields: { session, secret } },
    );
    const game = {
      ...{ session, provider: BOB, terms: { amount: 1, rules: 0, feeBps: 0 }, deadline: 1 },
      ...{ players: Array(5).fill(BOB), commitments: Array(6).fill(session) },
    };
    const data = new Interface(abi).encodeFunctionData('reveal', [game, 0, secret]);
    const onChain = {
      kind: 'transaction',
      transaction: Transaction.from({ chainId: 1, to: BOB, data }),
    };
    await sign(onChain, { game: { deployment: { escrow: BOB } } });
    expect(toJson(shown)).not.toContain(secret.slice(2));
    await sign(onChain);
    await sign(message(secret));
    const signature = await sign(typedData(reveal));

    expect(
      (await logged()).map(({ details }) => details.type ?? details.method.slice(0, 6)),
    ).toEqual(['reveal', 'reveal', 'message', 'Reveal']);
    const text = readFileSync(audit.path, 'utf8');
    for (const hex of [secret, signature.r, ...Object.values(hashTypedData(reveal))])
      expect(text).not.toContain(hex.slice(2, 30));
  });

  it('are signed when the log cannot be written, and the gap shows afterwards', async () => {
    const { sign, audit } = signing();
    mkdirSync(audit.path);
    expect((await sign(message())).serialized).toBe(COW.signMessageSync('hello'));
    expect(audit.problem).toContain('it is a folder');
    rmSync(audit.path, { recursive: true });
    await sign(message());
    expect(audit.problem).toBeUndefined();
    expect(await problemsOf(audit)).toContain('could not be written (2)');
  });
});
