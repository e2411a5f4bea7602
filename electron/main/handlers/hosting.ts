import * as z from 'zod';
import { hostingSetupSchema, type HostingSetup } from '#shared/game/hosting';
import type { HostingCalls } from '#shared/ipc/hosting';
import { accountChoiceSchema, addressSchema } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { deployContracts } from '../../sending/deploy';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import { handle, nothing } from './handle';

/** The page sends amounts as `bigint`, which is the stored schema read from its other side. */
const setupFromPage = hostingSetupSchema.extend({
  plan: hostingSetupSchema.shape.plan.extend({ stakes: z.array(z.bigint()).max(16) }),
});

const hostSchema = z.object({ chainId: z.bigint(), escrow: addressSchema, address: addressSchema });

export function hostingHandlers({
  hosting,
  chains,
  sender,
}: DesktopServices): Handlers<HostingCalls> {
  const { networks, assertAllowed } = chains;
  const turnOn = (chain: Chain, setup: HostingSetup) => {
    // A public address means listening on every interface, whatever host it names.
    if (setup.publicUrl) assertAllowed('ws://0.0.0.0');
    return hosting.turnOn(chain, setup);
  };
  return {
    hosting: handle(nothing, async () => hosting.view(await networks.current())),
    hostingAlarms: handle(nothing, () => hosting.alarms()),
    deployContracts: handle(accountChoiceSchema, async (account) =>
      deployContracts(sender, await networks.current(), { account }),
    ),
    startHosting: handle(setupFromPage, async (setup) => turnOn(await networks.current(), setup)),
    resumeHosting: handle(hostSchema, async (host) => {
      const { network, setup } = await hosting.setupToResume(host, await networks.all());
      await turnOn(networks.chain(network), setup);
    }),
    stopHosting: handle(z.literal('anyway').optional(), async (how) => {
      if (how !== 'anyway') await hosting.secureBonds();
      await hosting.turnOff();
    }),
  };
}
