import { describe, expect, it } from 'vitest';
import { createClient } from '#electron/accounts/ledger/ledger.vendor';
import { noVectors, vectorCases } from '#test/support/vectors';
import { LedgerModel } from './ledger-model';

/** Runs each case on a fresh model, or on the one left by the case that it continues. */
async function replay(file, run) {
  const { source, mnemonic, cases } = vectorCases(`ledger/${file}`);
  const models = new Map();
  for (const recorded of cases) {
    const model =
      models.get(recorded.continues) ??
      new LedgerModel({ model: source.deviceModel, phrase: mnemonic });
    models.set(recorded.name, model);
    model.settings = recorded.settings;
    if (recorded.user.startsWith('reject')) model.rejectNext();
    await run(model, recorded);
  }
}

describe.skipIf(noVectors).each(['conversations.json', 'conversations-flex.json'])(
  'the Ledger model, against %s',
  (file) => {
    it('gives every recorded reply, byte for byte, and waits for the user where the app did', () =>
      replay(file, async (model, { name, exchanges }) => {
        for (const { send, reply, waitsForUser = false } of exchanges) {
          const screens = model.screens.length;
          const actual = await model.exchange(Buffer.from(send, 'hex'));
          expect(actual.toString('hex'), `${name}: ${send}`).toBe(reply);
          expect(model.screens.length > screens, `${name}: ${send}`).toBe(waitsForUser);
        }
      }));

    it('gives the bundled client the recorded results and errors', () =>
      replay(file, async (model, { name, call, exchanges, result, error }) => {
        const client = createClient((command) => model.exchange(command));
        if (call.method.startsWith('transport.') || name.endsWith('resolution-omitted')) {
          for (const { send } of exchanges) await model.exchange(Buffer.from(send, 'hex'));
        } else if (error) {
          await expect(client[call.method](...call.args), name).rejects.toThrow(error.message);
        } else {
          expect(await client[call.method](...call.args), name).toEqual(result);
        }
      }));
  },
);
