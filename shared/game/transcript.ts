import { encodeRlp, getBytes, toBeArray, type RlpStructuredDataish } from 'ethers';
import type { Hex } from '../primitives';
import {
  MESSAGE_TYPES,
  fieldsOf,
  type Field,
  type GameDomain,
  type Message,
  type MessageType,
  type SignedMessage,
} from './message';
import { MalformedError, RlpCursor } from './rlp-cursor';
import { SEATS } from './rules';

export const TRANSCRIPT_VERSION = 1n;
export const MAX_MESSAGES = 64;
export const MAX_TRANSCRIPT_BYTES = 64 * 1024;

function fieldToRlp(field: Field): RlpStructuredDataish {
  if (Array.isArray(field)) return field.map(fieldToRlp);
  return typeof field === 'bigint' ? toBeArray(field) : field;
}

function messageToRlp(message: SignedMessage): RlpStructuredDataish {
  return [
    toBeArray(MESSAGE_TYPES.indexOf(message.type) + 1),
    message.signer,
    fieldsOf(message).map(fieldToRlp),
    message.signature,
  ];
}

export function encodeMessage(message: SignedMessage): Hex {
  return encodeRlp(messageToRlp(message));
}

export function encodeTranscript(domain: GameDomain, messages: readonly SignedMessage[]): Hex {
  const header = [toBeArray(TRANSCRIPT_VERSION), toBeArray(domain.chainId), domain.escrow];
  return encodeRlp([...header, messages.map(messageToRlp)]);
}

function readFields(type: MessageType, cursor: RlpCursor): Message {
  const perSeat = <T>(read: (items: RlpCursor) => T) =>
    cursor.list((items) => Array.from({ length: SEATS }, () => read(items)));

  if (type === 'Offer') {
    const fields = {
      provider: cursor.address(),
      commitment: cursor.bytes(32),
      amount: cursor.uint(256),
      rules: cursor.uint(8),
      feeBps: cursor.uint(16),
      startBy: cursor.uint(64),
      revealWindow: cursor.uint(32),
    };
    return { type, fields };
  }

  const session = cursor.bytes(32);
  switch (type) {
    case 'Stake': {
      const provider = cursor.address();
      const amount = cursor.uint(256);
      return { type, fields: { session, provider, amount, commitment: cursor.bytes(32) } };
    }
    case 'Ready': {
      const players = perSeat((items) => items.address());
      const commitments = perSeat((items) => items.bytes(32));
      return { type, fields: { session, players, commitments } };
    }
    case 'Reveal':
      return { type, fields: { session, secret: cursor.bytes(32) } };
    case 'Settle': {
      const secret = cursor.bytes(32);
      return { type, fields: { session, secret, payouts: perSeat((items) => items.uint(256)) } };
    }
    case 'Cancel':
      return { type, fields: { session } };
  }
}

function readWhole<T>(bytes: Uint8Array | Hex, read: (items: RlpCursor) => T): T {
  const cursor = new RlpCursor(getBytes(bytes));
  const value = cursor.list(read);
  cursor.assertEnd();
  return value;
}

/** @throws {MalformedError} */
export function decodeMessage(bytes: Uint8Array | Hex): SignedMessage {
  return readWhole(bytes, (items) => {
    const type = MESSAGE_TYPES[Number(items.uint(8)) - 1];
    if (!type) throw new MalformedError('unknown message type');
    const signer = items.address();
    const message = items.list((fields) => readFields(type, fields));
    return { ...message, signer, signature: items.bytes(65) };
  });
}

export interface Envelope {
  domain: GameDomain;
  /** Each message's bytes, unchecked. It stops one past the limit. */
  frames: Uint8Array[];
  /** Whether bytes that are no RLP item follow the last frame. */
  broken: boolean;
}

/** @throws {MalformedError} for a fault outside the messages. */
export function openEnvelope(transcript: Uint8Array | Hex): Envelope {
  const bytes = getBytes(transcript);
  if (bytes.length > MAX_TRANSCRIPT_BYTES) throw new MalformedError('larger than 64 KiB');

  return readWhole(bytes, (items) => {
    if (items.uint(256) !== TRANSCRIPT_VERSION) throw new MalformedError('unknown version');
    const domain = { chainId: items.uint(256), escrow: items.address() };
    const messages = items.listContent();
    const frames: Uint8Array[] = [];
    try {
      while (!messages.atEnd && frames.length <= MAX_MESSAGES) frames.push(messages.raw());
    } catch (error) {
      if (error instanceof MalformedError) return { domain, frames, broken: true };
      throw error;
    }
    return { domain, frames, broken: false };
  });
}
