import type { Currency } from '#shared/amount';
import type { Address } from '#shared/primitives';
import type { Fact, PromptSubject } from '#shared/prompt';

/** The part of a prompt that depends on the kind of payload. */
export type Description = Omit<PromptSubject, 'network'>;

export function text(label: string, value: string): Fact {
  return { label, value: { kind: 'text', text: value } };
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
