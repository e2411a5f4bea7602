import type { AccountChoice } from '#shared/account';
import type { Currency } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { Order } from '#shared/ipc/payments';
import type { Quote, Recipient } from '#shared/payments';
import type { Address } from '#shared/primitives';
import { coinOf } from '#shared/known-networks';
import type { Chain } from '../chain/chain';
import { Token } from '../chain/contracts/token';
import type { Draft } from '../sending/draft';
import type { Entry } from '../sending/entry';
import { Erc20 } from './erc20';
import type { PaymentLists } from './lists';
import type { Sender } from '../sending/sender';
import { highestFee, likelyFee, priceCall, shortOf } from '../sending/pricing';
import { assessRecipient, type Surroundings } from './recipient';
import type { Tokens } from './tokens';

const RECENT_PAYMENTS = 100;
const REVOKING =
  'Until you allow it again, a table that has not started cannot take your stake, ' +
  'and tables that you host cannot start. Games under way are not affected.';

type Payment = Omit<Order, 'networkId'>;

export interface PayerTools {
  sender: Sender;
  tokens: Tokens;
  contacts: PaymentLists['contacts'];
  ownAccounts: () => Promise<Surroundings['own']>;
}

/** Checks, prices and sends what the user pays. */
export class Payer {
  constructor(private readonly tools: PayerTools) {}

  async recipient(chain: Chain, { account, to }: Omit<Payment, 'amount'>): Promise<Recipient> {
    const { sender, tokens, contacts, ownAccounts } = this.tools;
    const { address: from } = account;
    const { items } = await sender.outbox.journal.page(chain.network, from, 0, RECENT_PAYMENTS);
    return assessRecipient(to, {
      from,
      own: await ownAccounts(),
      contacts: await contacts.all(),
      recent: items.flatMap(({ purpose }) => (purpose.kind === 'payment' ? purpose.to : [])),
      tokens: (await tokens.on(chain)).map(({ address }) => address),
      escrows: (await tokens.deployments.on(chain)).map(({ escrow }) => escrow),
    });
  }

  async quote(chain: Chain, payment: Payment, to: Address): Promise<Quote> {
    const draft = await this.#draft(chain, payment, to);
    return { amount: draft.amount, likelyFee: likelyFee(draft), highestFee: highestFee(draft) };
  }

  /** `max` is worked out from the very fees that are signed, so it can always be mined. */
  async send(chain: Chain, payment: Payment, signal?: AbortSignal): Promise<Entry> {
    const { sender } = this.tools;
    const { address, warnings } = await this.recipient(chain, payment);
    const request = { account: payment.account, warnings, signal };
    return sender.sendDraft(chain, () => this.#draft(chain, payment, address), request);
  }

  async revoke(chain: Chain, account: AccountChoice, escrow: Address): Promise<Entry> {
    const { sender, tokens } = this.tools;
    const deployment = (await tokens.deployments.on(chain)).find((each) => each.escrow === escrow);
    if (!deployment) throw new HongbaoError('not-found', 'That escrow is not known here.');
    const call = new Token(chain, deployment.token).approve(escrow, 0n);
    return sender.send(chain, call, {
      account,
      game: { deployment },
      warnings: [REVOKING],
    });
  }

  async #draft(chain: Chain, payment: Payment, to: Address) {
    const { address: from } = payment.account;
    if (payment.amount === 0n) throw new HongbaoError('invalid-input', 'Send more than nothing.');
    const free = await this.tools.sender.outbox.freeBalance(chain, from);
    const coin = coinOf(chain.network);
    const plan =
      payment.token === undefined
        ? coinPlan(payment, to, free, coin)
        : await this.#tokenPlan(chain, payment, payment.token, to);

    const price = await priceCall(chain, from, plan.call);
    const fee = highestFee(price);
    const isEverything = payment.token === undefined && payment.amount === 'max';
    if (isEverything ? free <= fee : free < fee) throw shortOf('The fee', fee, free, coin);
    const amount = isEverything ? free - fee : plan.amount;
    const value = payment.token === undefined ? amount : 0n;
    if (value + fee > free) throw shortOf('With its fee, this payment', value + fee, free, coin);

    const { token } = payment;
    const draft: Draft = {
      ...price,
      call: { ...plan.call, value },
      purpose: { kind: 'payment', to, amount, currency: plan.currency, token, isEverything },
    };
    return { ...price, ...draft, amount };
  }

  async #tokenPlan(chain: Chain, payment: Payment, address: Address, to: Address) {
    const { address: from } = payment.account;
    const { currency } = await this.tools.tokens.get(chain, address);
    const token = new Erc20(chain, address);
    const claimed = (await this.tools.sender.outbox.waiting(chain, from))
      .map(({ purpose }) =>
        purpose.kind === 'payment' && purpose.token === address ? purpose.amount : 0n,
      )
      .reduce((sum, each) => sum + each, 0n);
    const balance = await token.balanceOf(from);
    const free = balance > claimed ? balance - claimed : 0n;
    if (free === 0n)
      throw new HongbaoError(
        'insufficient-funds',
        `This account has no ${currency.symbol} to spend.`,
      );
    const amount = payment.amount === 'max' ? free : payment.amount;
    if (amount > free) throw shortOf('This payment', amount, free, currency);

    const call = token.transfer(to, amount);
    await token.assertAccepts(from, call);
    return { call, amount, currency };
  }
}

function coinPlan({ amount: asked }: Payment, to: Address, free: bigint, currency: Currency) {
  if (free === 0n)
    throw new HongbaoError(
      'insufficient-funds',
      `This account has no ${currency.symbol} to spend.`,
    );
  // Some nodes will not estimate a call that leaves nothing for gas, so `max` is priced on half.
  const amount = asked === 'max' ? (free + 1n) / 2n : asked;
  if (amount > free) throw shortOf('This payment', amount, free, currency);
  return { call: { to, value: amount }, amount, currency };
}
