import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { noVectors, vectorCases } from '#test/support/vectors';
import { TrezorModel } from './trezor-model';
import { PacketReader, decode, toPackets } from './trezor-wire';

/** What the model does not do, or the recording did not finish. Hongbao asks for no public keys. */
const LEFT_OUT = /^getPublicKey|emulator killed/;
/** The number of button presses, and the order in which fields are fetched, are the firmware's. */
const PACING = /^(Button|EthereumTypedData(Struct|Value))(Request|Ack)$/;

/** The parts of a reply that are the same from run to run. */
function essence({ type, message }) {
  if (type === 'Failure') return { type, code: message.code };
  if (type === 'Address') return { type, address: message.address };
  if (type !== 'Features') return { type, message };
  const { major_version, minor_version, patch_version, model, unlocked } = message;
  return { type, major_version, minor_version, patch_version, model, unlocked };
}

/** A decoded message has null for each absent field, which the encoder does not take. */
const withoutNulls = (value) =>
  JSON.parse(JSON.stringify(value), (_key, part) => part ?? undefined);

const send = (model, request) =>
  new Promise((resolve) => {
    const reader = new PacketReader();
    for (const packet of toPackets(withoutNulls(request))) {
      model.receivePacket(packet, (reply) => {
        const whole = reader.add(reply);
        if (whole) resolve(whole);
      });
    }
  });

const messagesOf = (recorded) =>
  recorded.messages.map(({ from, typeId, hex }) => ({
    from,
    ...decode(typeId, Buffer.from(hex, 'hex')),
  }));

/** The host's side of a recording, made to fit this model's session ids and pacing. */
async function replay(model, recorded, { cases, sessions }) {
  const messages = messagesOf(recorded);
  // A rejection cut its recording short, so a field may have to come from the same call's twin.
  const sameCall = cases.filter(({ call }) => isDeepStrictEqual(call, recorded.call));
  const answerTo = (question) => {
    if (question.type === 'ButtonRequest') return { type: 'ButtonAck', message: {} };
    const known = sameCall.flatMap(messagesOf);
    return known[known.findIndex((entry) => isDeepStrictEqual(essence(entry), question)) + 1];
  };
  const grids = (recorded.pinEntries ?? []).map(({ matrix }) => matrix);
  model.scramble = () => grids.shift() ?? '123456789';

  const steps = messages.filter(({ type }) => !PACING.test(type));
  for (const [index, request] of steps.entries()) {
    if (request.from !== 'host') continue;
    const next = steps[index + 1];
    const { session_id } = request.message;
    const message = session_id ? { session_id: sessions.get(session_id) } : request.message;
    if (recorded.user.startsWith('reject') && next.type === 'Failure') model.rejectNext();

    let reply = await send(model, { type: request.type, message });
    // With the host's Cancel next, the recording left the device waiting for its button.
    if (next.from === 'host') {
      expect(reply.type, recorded.name).toBe('ButtonRequest');
      continue;
    }
    while (PACING.test(reply.type)) reply = await send(model, answerTo(reply));
    expect(essence(reply), `${recorded.name}: ${request.type}`).toEqual(essence(next));
    if (request.type === 'Initialize')
      sessions.set(next.message.session_id, reply.message.session_id);
  }
}

describe.skipIf(noVectors)('the Trezor model', () => {
  it.each([
    ['One', 'conversations.json'],
    ['T', 'conversations-model-t.json'],
  ])('gives the signatures and failure codes recorded from a Trezor %s', async (name, file) => {
    const { mnemonic, cases } = vectorCases(`trezor/${file}`);
    const sessions = new Map();
    let model;
    for (const recorded of cases.filter((candidate) => !LEFT_OUT.test(candidate.name))) {
      if (recorded.name.startsWith('init')) {
        const { pin, passphraseProtection } = recorded.deviceSetup ?? {};
        model = new TrezorModel({ model: name, phrase: mnemonic, pin, passphraseProtection });
        model.passphraseOnDevice = 'correct horse';
      }
      // The device was locked again between these cases, outside the recording.
      const greeting = recorded.messages?.find(({ type }) => type === 'Features');
      if (model.pin && greeting?.decoded.unlocked === false) model.lock();
      if (recorded.messages) await replay(model, recorded, { cases, sessions });
    }
  });

  it('frames messages in the recorded packets', () => {
    const { cases } = vectorCases('trezor/conversations.json');
    const framed = cases.flatMap(({ messages = [] }) => messages).filter(({ packets }) => packets);
    expect(framed.length).toBeGreaterThan(0);
    for (const { packets, typeId, hex } of framed) {
      const reader = new PacketReader();
      const read = packets.map((packet) => reader.add(Buffer.from(packet, 'hex'))).at(-1);
      expect(read).toEqual(decode(typeId, Buffer.from(hex, 'hex')));
    }
  });
});
