import { isUnlimited, type Currency } from '#shared/amount';
import type { Hex } from '#shared/primitives';
import type { Fact } from '#shared/prompt';
import { decodeCall, spellValue, type DecodedCall, type MethodHints } from '../findings/calldata';
import { isTokenCall } from '../findings/known-calls';
import { code, money, party, prominent, text } from './facts';

/** The others would be mistaken for the transaction's own "To" and "Amount". */
const LABELS: Record<string, string> = { to: 'Recipient', amount: 'Token amount' };

function labelOf(name: string, index: number): string {
  if (name === '') return `Argument ${index + 1}`;
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return LABELS[name] ?? words.charAt(0).toUpperCase() + words.slice(1);
}

function tokenAmount(label: string, amount: bigint, call: DecodedCall, token?: Currency): Fact {
  const isAllowance = /^(approve|increaseAllowance|permit)$/.test(call.name);
  if (token && isAllowance && isUnlimited(amount)) return text(label, `Unlimited ${token.symbol}`);
  // ERC-721 shares these selectors, and has a token's number in this place.
  const isShared = /^(approve|transferFrom)$/.test(call.name);
  return token
    ? money(label, amount, token)
    : code(`${label} (raw units${isShared ? ', or NFT id' : ''})`, amount.toString());
}

/** The method and its arguments, if they account for every byte. `token` is the one called. */
export function callFacts(data: Hex, hints?: MethodHints, token?: Currency): Fact[] | undefined {
  const { call } = decodeCall(data, hints);
  if (!call) return undefined;
  const facts = call.inputs.map(({ name, type, value }, index) => {
    const label = labelOf(name, index);
    if (type === 'address') return party(label, String(value));
    if (name !== 'amount' || typeof value !== 'bigint' || !isTokenCall(data)) {
      return code(label, spellValue(value));
    }
    const amount = tokenAmount(label, value, call, token);
    return token ? prominent(amount) : amount;
  });
  return [code('Method', call.signature), ...facts];
}
