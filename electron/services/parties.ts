import type { Address } from '#shared/primitives';
import type { AuditLog } from '../audit/audit-log';
import type { HostingSwitch } from '../game/host/hosting-switch';
import { Parties } from '../party/parties';
import type { VisitTools } from '../party/visit';
import { openPaymentLists } from '../payments/lists';
import type { Sender } from '../sending/sender';
import type { Approver } from '../signing/approver';
import type { Log } from '../support/log';
import type { ChainServices } from './chains';
import type { GameServices } from './games';

export function visitTools(
  { invitations, networks }: ChainServices,
  { hosts, player, guard }: GameServices,
): VisitTools {
  return { invitations, networks, hosts, player, guardAddress: () => guard.keys.address() };
}

/** A damaged address book must not stop a party. */
export async function contactNames(dataFolder: string): Promise<Record<Address, string>> {
  const saved = await openPaymentLists(dataFolder)
    .contacts.all()
    .catch(() => []);
  return Object.fromEntries(saved.map(({ address, name }) => [address, name]));
}

export interface PartyOptions {
  dataFolder: string;
  chains: ChainServices;
  games: GameServices;
  hosting: HostingSwitch;
  sender: Sender;
  approver: Approver;
  audit: AuditLog;
  log: Log;
}

export function startParties({ chains, games, hosting, ...options }: PartyOptions): Parties {
  return new Parties({
    ...options,
    ...visitTools(chains, games),
    links: chains.links,
    outbox: chains.outbox,
    watchOver: (host) => hosting.alongside(host),
    contacts: () => contactNames(options.dataFolder),
  });
}
