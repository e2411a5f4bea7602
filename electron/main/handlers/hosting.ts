import * as z from 'zod';
import { hostingSetupSchema } from '#shared/game/hosting';
import type { HostingCalls } from '#shared/ipc/hosting';
import { accountChoiceSchema } from '#shared/primitives';
import { deployContracts } from '../../sending/deploy';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import { handle, nothing } from './handle';

/** The page sends amounts as `bigint`, which is the stored schema read from its other side. */
const setupFromPage = hostingSetupSchema.extend({
  plan: hostingSetupSchema.shape.plan.extend({ stakes: z.array(z.bigint()).max(16) }),
});

export function hostingHandlers({
  hosting,
  chains,
  sender,
}: DesktopServices): Handlers<HostingCalls> {
  const { networks, assertAllowed } = chains;
  return {
    hosting: handle(nothing, async () => hosting.view(await networks.current())),
    deployContracts: handle(accountChoiceSchema, async (account) =>
      deployContracts(sender, await networks.current(), { account }),
    ),
    startHosting: handle(setupFromPage, async (setup) => {
      // A public address means listening on every interface, whatever host it names.
      if (setup.publicUrl) assertAllowed('ws://0.0.0.0');
      await hosting.turnOn(await networks.current(), setup);
    }),
    stopHosting: handle(nothing, () => hosting.turnOff()),
  };
}
