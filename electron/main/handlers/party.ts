import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { PartyCalls } from '#shared/ipc/party';
import { parsePartyInvite } from '#shared/party/invite';
import { MAX_GUESTS } from '#shared/party/rules';
import { greetingSchema, nameSchema } from '#shared/party/schemas';
import { WISHES } from '#shared/party/view';
import { accountChoiceSchema, addressSchema } from '#shared/primitives';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const arrival = z.object({ name: nameSchema, account: accountChoiceSchema });
const plan = arrival.extend({
  networkId: z.string().optional(),
  stake: z.bigint(),
  greeting: greetingSchema,
});

export function partyHandlers(
  services: DesktopServices,
  wallet: WalletWindow,
): Handlers<PartyCalls> {
  const { parties, keys, audit, options } = services;
  const { invitations, networks, outbox } = services.chains;
  const leftovers = () => import('../../party/host/leftovers');
  const onCurrentNetwork = async () => ({
    dataFolder: options.dataFolder,
    chain: await networks.current(),
    outbox,
    audit,
  });
  const assertOwn = (address: string) => {
    if (!keys.manager.signers().some(({ account }) => account.address === address))
      throw new HongbaoError('forbidden', 'Choose an account that you can sign for.');
  };
  return {
    party: handle(nothing, () => parties.view()),
    partyName: handle(nothing, async () => (await invitations.lastName()) ?? null),
    hostParty: handle(plan, async ({ networkId, stake, greeting, name, account }) => {
      assertOwn(account.address);
      const chain =
        networkId === undefined ? undefined : networks.chain(await networks.get(networkId));
      await parties.host({ chain, stake, greeting }, { name, account });
    }),
    joinParty: handle(arrival.extend({ link: z.string() }), ({ link, name, account }) => {
      assertOwn(account.address);
      return parties.join(parsePartyInvite(link), { name, account });
    }),
    leaveParty: handle(nothing, () => parties.leave()),
    wishInParty: handle(z.enum(WISHES), (wish) => parties.visit.setWish(wish)),

    admitGuests: handle(z.array(addressSchema).min(1).max(MAX_GUESTS), (guests) =>
      parties.hosted.welcomes.admit(guests),
    ),
    turnAwayGuest: handle(addressSchema, (guest) => parties.hosted.turnAway(guest)),
    benchGuest: handle(addressSchema, (guest) => parties.hosted.bench(guest)),
    setPartyBots: handle(z.int(), (count) => parties.hosted.setBots(count)),
    refillParty: handle(nothing, () => parties.hosted.refill()),

    partyFunds: handle(nothing, async () =>
      (await leftovers()).partyFunds(await onCurrentNetwork()),
    ),
    takeBackPartyFunds: handle(addressSchema, async (to) => {
      assertOwn(to);
      await (
        await leftovers()
      )
        .takeBack(await onCurrentNetwork(), to)
        .finally(() => wallet.announce('balances'));
    }),
  };
}
