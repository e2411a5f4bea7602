import { createRequire } from 'node:module';

// Only the message definitions and their codec are Trezor's; the packets are framed here.
const require = createRequire(import.meta.url);
const { decodeMessage, encodeMessage, parseConfigure } = require('@trezor/protobuf');
const definitions = parseConfigure(require('@trezor/protobuf/messages.json'));

const PACKET_BYTES = 64;
const HEADER_BYTES = 8;

/** `{ type, message }`, with bytes as hex and absent fields as null. */
export const decode = (typeId, payload) => decodeMessage(definitions, typeId, payload);

export function toPackets({ type, message }) {
  const { messageType, message: payload } = encodeMessage(definitions, type, message);
  const header = Buffer.alloc(HEADER_BYTES, '#');
  header.writeUInt16BE(messageType, 2);
  header.writeUInt32BE(payload.length, 4);
  const bytes = Buffer.concat([header, payload]);
  const room = PACKET_BYTES - 1;
  return Array.from({ length: Math.ceil(bytes.length / room) }, (_, index) =>
    Buffer.concat(
      [Buffer.from('?'), bytes.subarray(index * room, (index + 1) * room)],
      PACKET_BYTES,
    ),
  );
}

/** Joins packets. `add` returns a message when it has all of one. */
export class PacketReader {
  #bytes = Buffer.alloc(0);

  add(packet) {
    if (packet.length !== PACKET_BYTES || packet[0] !== 0x3f) throw new Error('Not a packet');
    const bytes = (this.#bytes = Buffer.concat([this.#bytes, packet.subarray(1)]));
    if (bytes.toString('latin1', 0, 2) !== '##') throw new Error('Not the start of a message');
    const end = HEADER_BYTES + bytes.readUInt32BE(4);
    if (bytes.length < end) return undefined;
    this.#bytes = Buffer.alloc(0);
    return decode(bytes.readUInt16BE(2), bytes.subarray(HEADER_BYTES, end));
  }
}

export class Failure extends Error {
  constructor(code, message) {
    super(message);
    this.code = `Failure_${code}`;
  }
}
