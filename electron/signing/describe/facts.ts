import type { Currency } from '#shared/amount';
import type { Address } from '#shared/primitives';
import type { Fact, PromptSubject } from '#shared/prompt';
import { formatMoment } from '#shared/text';

/** The part of a prompt that depends on the kind of payload. */
export type Description = Omit<PromptSubject, 'network'>;

export function text(label: string, value: string): Fact {
  return { label, value: { kind: 'text', text: value } };
}

/** A block time, in seconds. */
export function moment(label: string, time: bigint): Fact {
  return text(label, formatMoment(Number(time) * 1000));
}

export function code(label: string, value: string): Fact {
  return { label, value: { kind: 'code', text: value } };
}

export function party(label: string, address: Address, name?: string): Fact {
  return { label, value: { kind: 'address', address, name } };
}

export function money(label: string, amount: bigint, currency: Currency): Fact {
  return { label, value: { kind: 'amount', amount, currency } };
}

export function prominent(fact: Fact): Fact {
  return { ...fact, prominent: true };
}
