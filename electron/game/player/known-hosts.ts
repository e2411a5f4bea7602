import { join } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { parseInvite, type Invite } from '#shared/game/invite';
import type { InviteOutcome } from '#shared/ipc/games';
import { knownNetworkOf } from '#shared/known-networks';
import type { Network } from '#shared/network';
import { PRACTICE_HOST, PRACTICE_NETWORK } from '#shared/practice';
import { addressSchema } from '#shared/primitives';
import type { Networks } from '../../chain/networks';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';
import { Emitter } from '../../support/emitter';
import type { Hosts } from './hosts';
import { enterVenue, type Venue } from './venue';

const schema = z.object({
  hosts: z.array(
    z.object({
      networkId: z.string(),
      hostUrl: z.string(),
      escrow: addressSchema,
      provider: addressSchema,
    }),
  ),
});

export function openKnownHosts(dataFolder: string) {
  return new SettingsFile(join(dataFolder, 'hosts.json'), new StoredFormat(1, schema), {
    hosts: [],
  });
}

/** The hosts whose invites the user accepted, each held to the identity that it had then. */
export class KnownHosts {
  /** Fires with each venue that passes its checks. */
  readonly entered = new Emitter<Venue>();
  readonly #file: SettingsFile<typeof schema>;
  readonly #venues = new Map<string, Venue>();

  constructor(
    dataFolder: string,
    private readonly networks: Networks,
    private readonly hosts: Hosts,
  ) {
    this.#file = openKnownHosts(dataFolder);
  }

  get changed() {
    return this.#file.changed;
  }

  async on(network: Network): Promise<Invite[]> {
    const saved = (await this.#file.read()).hosts.filter(
      ({ networkId }) => networkId === network.id,
    );
    return network.id === PRACTICE_NETWORK.id ? [{ hostUrl: PRACTICE_HOST }, ...saved] : saved;
  }

  /** A known host on the current network. */
  async venue(hostUrl: string): Promise<Venue> {
    const network = await this.networks.selected();
    const invite = (await this.on(network)).find((each) => each.hostUrl === hostUrl);
    if (!invite) throw new HongbaoError('not-found', `That host is not known on ${network.name}.`);
    const checked = this.#venues.get(hostUrl);
    return checked?.chain === this.networks.chain(network) ? checked : this.#enter(network, invite);
  }

  async accept(link: string): Promise<InviteOutcome> {
    const invite = parseInvite(link);
    const { hostUrl } = invite;
    const chainId =
      invite.chainId ?? (await this.hosts.at(hostUrl).lobby({ occupied: true })).chainId;
    const network = await this.#networkFor(chainId);
    if (!network) {
      if (knownNetworkOf(chainId)) return { missingChain: chainId };
      const message = `This host plays on chain ${chainId}. Add a network for it first.`;
      throw new HongbaoError('wrong-network', message);
    }
    const { provider, deployment } = await this.#enter(network, invite);

    const host = { networkId: network.id, hostUrl, provider, escrow: deployment.escrow };
    await this.#file.update(({ hosts }) => ({
      hosts: [...hosts.filter((each) => each.hostUrl !== hostUrl), host],
    }));
    await this.networks.select(network.id);
    return {};
  }

  forget(hostUrl: string): Promise<void> {
    return this.#file.update(({ hosts }) => ({
      hosts: hosts.filter((each) => each.hostUrl !== hostUrl),
    }));
  }

  async #enter(network: Network, invite: Invite): Promise<Venue> {
    const venue = await enterVenue(
      this.networks.chain(network),
      this.hosts.at(invite.hostUrl),
      invite,
    );
    this.#venues.set(invite.hostUrl, venue);
    this.entered.emit(venue);
    return venue;
  }

  /** Other local chains share the practice network's id, so that one is the last resort. */
  async #networkFor(chainId: bigint): Promise<Network | undefined> {
    const candidates = [await this.networks.selected(), ...(await this.networks.all())];
    const matching = candidates.filter((network) => network.chainId === chainId);
    return matching.find(({ playMoney }) => !playMoney) ?? matching[0];
  }
}
