import * as z from 'zod';
import { readAddress } from '#shared/address-input';
import type { PaymentCalls, Sender } from '#shared/ipc/payments';
import { accountChoiceSchema, addressSchema } from '#shared/primitives';
import { entryIdSchema, itemOf } from '../../sending/entry';
import { contactNameSchema } from '../../payments/lists';
import type { Replacement } from '../../sending/replacement';
import type { DesktopServices } from '../../services/desktop';
import { startPaymentServices } from '../../services/payments';
import type { Handlers } from '../ipc';
import { notify } from '../notify';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const typed = z.string().max(1000);
const sender = z.object({ networkId: z.string().max(64), account: accountChoiceSchema });
const payee = sender.extend({ to: typed, token: addressSchema.optional() });
const order = payee.extend({ amount: z.union([z.literal('max'), z.bigint().nonnegative()]) });
const page = sender.extend({ offset: z.int().nonnegative(), limit: z.int().min(1).max(200) });

export function paymentHandlers(
  services: DesktopServices,
  wallet: WalletWindow,
): Handlers<PaymentCalls> {
  const { networks, outbox } = services.chains;
  const { lists, tokens, payer } = startPaymentServices(services);
  for (const { changed } of [outbox.journal, lists.contacts])
    changed.subscribe(() => wallet.announce('payments'));
  for (const { changed } of [outbox.journal, lists.tokens, lists.escrows])
    changed.subscribe(() => wallet.announce('balances'));

  outbox.watcher.seen.subscribe(({ chain, entry, isNews }) => {
    const { status, problem = '' } = itemOf(entry);
    if (isNews && status === 'failed')
      notify(wallet, `A transaction failed on ${chain.network.name}`, problem, {
        screen: 'payments',
      });
  });

  const chainOf = async ({ networkId }: Sender) => networks.chain(await networks.get(networkId));
  const holdings = async (address: string) => tokens.holdings(await networks.current(), address);
  const replace = (how: Replacement) =>
    handle(sender.extend({ id: entryIdSchema }), async (input) => {
      const { account, id } = input;
      await services.sender.replace(await chainOf(input), id, how, { account });
    });

  return {
    balances: handle(addressSchema, async (address) =>
      (await holdings(address)).flatMap(({ token, currency, amount }) =>
        amount === undefined ? [] : { token: token?.address, currency, amount },
      ),
    ),
    holdings: handle(addressSchema, holdings),
    inspectToken: handle(typed, async (text) => tokens.inspect(await networks.current(), text)),
    addToken: handle(typed, async (text) => tokens.add(await networks.current(), text)),
    removeToken: handle(addressSchema, async (address) =>
      tokens.remove(await networks.current(), address),
    ),

    checkRecipient: handle(payee, async (input) => payer.recipient(await chainOf(input), input)),
    quotePayment: handle(order, async (input) => {
      const to = input.to.trim() === '' ? input.account.address : readAddress(input.to).address;
      return payer.quote(await chainOf(input), input, to);
    }),
    sendPayment: handle(order, async (input) => {
      await payer.send(await chainOf(input), input);
    }),

    activity: handle(page, async ({ networkId, account, offset, limit }) => {
      const network = await networks.get(networkId);
      outbox.watcher.watch(networks.chain(network));
      return outbox.journal.page(network, account.address, offset, limit);
    }),
    speedUpTransaction: replace('speed-up'),
    cancelTransaction: replace('cancel'),

    allowances: handle(sender, async (input) =>
      tokens.allowances(await chainOf(input), input.account.address),
    ),
    revokeAllowance: handle(sender.extend({ escrow: addressSchema }), async (input) => {
      await payer.revoke(await chainOf(input), input.account, input.escrow);
    }),

    contacts: handle(nothing, async () =>
      (await lists.contacts.all()).sort((a, b) => a.name.localeCompare(b.name)),
    ),
    saveContact: handle(z.object({ address: typed, name: contactNameSchema }), (input) =>
      lists.contacts.put({ address: readAddress(input.address).address, name: input.name }),
    ),
    removeContact: handle(addressSchema, (address) =>
      lists.contacts.remove((contact) => contact.address === address),
    ),
  };
}
