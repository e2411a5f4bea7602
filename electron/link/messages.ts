// What the wallet and its link process say to each other.
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';

export const LINK_LIMITS = {
  /** Computers connected to one party. */
  guests: 64,
  connectionsPerGuest: 16,
};

/** Only a name crosses to the wallet, so that a process that talks to strangers cannot word a prompt. */
export const TROUBLES = {
  'no-dht':
    'Hongbao cannot reach the peer-to-peer network through which friends find each other. Check ' +
    'your internet connection. A VPN, or an office or school network, may block it (UDP): try another.',
  'no-host':
    'The host is not there. Ask them to open Hongbao with the party running, or for a new link.',
  routers:
    'The host is there, but your router and theirs cannot be joined. One of you can switch to ' +
    'another network (home Wi-Fi is best; mobile data and VPNs often fail), you can both use the ' +
    'same Wi-Fi, or another friend can host.',
  full: `The party already has ${LINK_LIMITS.guests} computers connected. Try again when one has left.`,
  broken: 'The link between friends stopped working. Try again.',
};

const troubleSchema = z.enum(['no-dht', 'no-host', 'routers', 'full', 'broken']);
export type Trouble = z.infer<typeof troubleSchema>;

export class LinkError extends HongbaoError {
  constructor(
    readonly trouble: Trouble,
    /** For the log: the code of the error behind it. */
    readonly detail?: string,
  ) {
    super('network-unreachable', TROUBLES[trouble]);
  }
}

const hex = z.string().regex(/^0x([0-9a-f]{2})+$/);
export const keySchema = hex.length(66);
export const portSchema = z.int().min(1).max(65_535);

const requestSchema = z.discriminatedUnion('do', [
  z.object({ do: z.literal('join'), bootstrap: z.array(z.string()).min(1) }),
  z.object({ do: z.literal('serve'), seed: keySchema, secret: hex, port: portSchema }),
  z.object({ do: z.literal('unserve'), seed: keySchema }),
  z.object({ do: z.literal('reach'), key: keySchema, secret: hex }),
  z.object({ do: z.literal('forget'), key: keySchema }),
  z.object({ do: z.literal('leave') }),
]);
export type Request = z.infer<typeof requestSchema>;

export const questionSchema = z.object({ id: z.int(), request: requestSchema });

export const answerSchema = z.object({
  id: z.int(),
  result: z.unknown().optional(),
  trouble: troubleSchema.optional(),
  detail: z.string().max(64).optional(),
});
export type Answer = z.infer<typeof answerSchema>;
