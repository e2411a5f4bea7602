import { coinOf } from '#shared/known-networks';
import type { Address } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import type { Draft, SendRequest } from './draft';
import { highestFee, priceCall, shortOf } from './pricing';
import type { Sender } from './sender';

interface CoinPayment {
  to: Address;
  amount: bigint | 'all';
}

/** Resolves to what was sent, once that is confirmed. */
export async function sendCoin(
  sender: Sender,
  chain: Chain,
  payment: CoinPayment,
  request: SendRequest,
): Promise<bigint> {
  const draft = () => draftOf(sender, chain, request.account.address, payment);
  const { id, versions } = await sender.sendDraft(chain, draft, request);
  await sender.outbox.confirmed(chain, id, request.signal);
  const [{ purpose }] = versions;
  return purpose.kind === 'payment' ? purpose.amount : 0n;
}

/** Sends nothing where the fee would take it all. */
export async function sendAllCoin(
  sender: Sender,
  chain: Chain,
  to: Address,
  request: SendRequest,
): Promise<bigint> {
  const { address } = request.account;
  const balance = await chain.balance(address);
  const fee = balance && highestFee(await priceCall(chain, address, { to, value: 1n }));
  return balance > fee ? sendCoin(sender, chain, { to, amount: 'all' }, request) : 0n;
}

async function draftOf(
  { outbox }: Sender,
  chain: Chain,
  from: Address,
  { to, amount: asked }: CoinPayment,
): Promise<Draft> {
  const currency = coinOf(chain.network);
  const free = await outbox.freeBalance(chain, from);
  const isEverything = asked === 'all';
  if (!isEverything && asked > free) throw shortOf('This payment', asked, free, currency);
  const price = await priceCall(chain, from, { to, value: isEverything ? 1n : asked });
  const fee = highestFee(price);
  const amount = isEverything ? free - fee : asked;
  if (amount <= 0n || amount + fee > free)
    throw shortOf('With its fee, this payment', isEverything ? fee : amount + fee, free, currency);
  const purpose = { kind: 'payment', to, amount, currency, isEverything } as const;
  return { ...price, call: { to, value: amount }, purpose };
}
