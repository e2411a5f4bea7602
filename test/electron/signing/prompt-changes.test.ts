import { setImmediate } from 'node:timers/promises';
import { recoverAddress } from 'ethers';
import { describe, expect, it } from 'vitest';
import { Trail } from '#electron/audit/trail';
import { withFees } from '#electron/signing/fee-terms';
import { PromptQueue } from '#electron/signing/prompt-queue';
import { Signer } from '#electron/signing/signer';
import { message, transaction } from '#test/support/devices';
import { managerOf } from '#test/support/memory-keys';
import { COW } from '#test/support/signer';

const account = { address: COW.address };
const FEES = { kind: 'fees', fees: { gasLimit: 30_000n, perGas: 7n, tip: 2n } };

const previewer = {
  preview: async ({ transaction }) => ({
    kind: 'unavailable',
    reason: `gas ${transaction.gasLimit}`,
  }),
};

function windowed() {
  const prompts = new PromptQueue();
  const manager = managerOf(COW.privateKey);
  const shown = async () => {
    await expect.poll(() => prompts.show()).not.toBeNull();
    return prompts.show();
  };
  return { prompts, shown, signer: new Signer(manager, prompts) };
}

describe('changed fees', () => {
  it('are shown, previewed and armed anew, and are what is signed', async () => {
    const { prompts, shown, signer } = windowed();
    const signing = signer.handle(
      { account, ...previewer, payload: transaction() },
      { trail: new Trail(undefined, 'test'), editable: true },
    );
    const before = await shown();
    expect(() =>
      prompts.answer(before.ticket, { kind: 'fees', fees: { ...FEES.fees, tip: 8n } }),
    ).toThrow('tip cannot be more');
    prompts.answer(before.ticket, FEES);
    expect(() => prompts.answer(before.ticket, { kind: 'approve' })).toThrow('no longer waiting');

    const { ticket, subject } = prompts.show();
    expect(() => prompts.answer(ticket, { kind: 'approve' })).toThrow(
      'in the moment that it appears',
    );
    expect(subject.facts.find(({ label }) => label.startsWith('Network fee')).value.amount).toBe(
      210_000n,
    );
    await expect.poll(() => prompts.show().preview.reason).toBe('gas 30000');
    await expect.poll(() => prompts.answer(ticket, { kind: 'approve' })).toBeUndefined();

    const { signature, payload } = await signing;
    const hashShown = subject.signedFields.find(({ label }) => label === 'Transaction hash').value
      .text;
    expect(recoverAddress(hashShown, signature)).toBe(COW.address);
    expect(payload.transaction).toMatchObject({
      unsignedHash: hashShown,
      maxFeePerGas: 7n,
      value: 1000n,
    });
  });

  it.each([0, 1])('keep a transaction of type %i at one price', (type) => {
    const changed = withFees(transaction({ type }).transaction, FEES.fees);
    expect([changed.type, changed.gasPrice, changed.maxFeePerGas]).toEqual([type, 7n, null]);
  });

  it('are not given the preview of the fees before', async () => {
    const { prompts, shown, signer } = windowed();
    const finishes = [];
    const preview = () => new Promise((finish) => finishes.push(finish));
    const handling = { trail: new Trail(undefined, 'test'), editable: true };
    signer.handle({ account, preview, payload: transaction() }, handling).catch(() => {});
    prompts.answer((await shown()).ticket, FEES);
    finishes[0]({ kind: 'unavailable', reason: 'stale' });
    await setImmediate();
    expect(prompts.show().preview).toBe('running');
    prompts.rejectAll();
  });

  it('are refused once a password is asked for', () => {
    const prompts = new PromptQueue();
    const request = { subject: {}, payload: transaction(), amend: () => request };
    void prompts.open(request).askPassword();
    expect(() => prompts.answer(prompts.show().ticket, FEES)).toThrow('cannot be changed');
  });

  it('are refused for whoever did not opt in', async () => {
    const { prompts, shown, signer } = windowed();
    const signing = signer.sign({ account, payload: transaction() });
    const { ticket, subject } = await shown();
    expect(subject.fees).toBeUndefined();
    expect(() => prompts.answer(ticket, FEES)).toThrow('cannot be changed');
    prompts.rejectAll();
    await expect(signing).rejects.toMatchObject({ code: 'rejected' });
  });
});

it('the wallet’s own request is previewed at once, and a program’s only when it is shown', () => {
  const prompts = new PromptQueue();
  const previewed = [];
  for (const [title, outside] of [['seen', {}], ['unseen', {}], ['own']]) {
    const preview = async () => previewed.push(title);
    prompts.open({ subject: { title, outside }, preview }).instruct('Wait.');
  }
  expect(previewed).toEqual(['own']);
  prompts.show();
  prompts.show();
  expect(previewed).toEqual(['own', 'seen']);
});

it('the wallet’s own request comes next, however many programs are waiting', async () => {
  const { prompts, shown, signer } = windowed();
  const outside = { caller: { transport: 'ipc' }, expiresAt: 0 };
  const ask = (extras) => signer.sign({ account, payload: message(), ...extras }).catch(() => {});
  for (let count = 0; count < 3; count++) void ask({ outside });
  await shown();
  void ask();
  await expect.poll(() => prompts.show().othersWaiting).toBe(3);
  expect(prompts.show().subject.outside).toBeDefined();
  prompts.rejectShown();
  expect(prompts.show().subject.outside).toBeUndefined();
  prompts.rejectAll();
});
