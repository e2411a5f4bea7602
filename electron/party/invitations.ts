import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { hexlify } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { PartyInvite } from '#shared/party/invite';
import { aboutSchema, type PartyService } from '#shared/party/wire';
import { accountChoiceSchema, bytes32Schema, hexSchema } from '#shared/primitives';
import type { Links } from '../link/links';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import type { Unsubscribe } from '../support/emitter';
import { partyIdOf, pathOf } from './door';

/** A game outlasts its party by hours at most, so older links are of no more use. */
const MOST_KEPT = 50;

const invitationSchema = z.object({
  key: bytes32Schema,
  secret: hexSchema,
  pass: bytes32Schema,
  /** As the host first told it. It is held to that. */
  about: aboutSchema.optional(),
  /** The user's latest game there. */
  gameId: z.string().optional(),
});
export type Invitation = z.output<typeof invitationSchema>;

const presenceSchema = z.object({ id: z.string(), name: z.string(), account: accountChoiceSchema });
export type Presence = z.output<typeof presenceSchema>;

const schema = z.object({
  invitations: z.array(invitationSchema),
  /** The party that the app is at. */
  presence: presenceSchema.optional(),
  lastName: z.string().optional(),
});

/** The links that the user has accepted, and the way to each one's host. */
export class Invitations {
  readonly #file: SettingsFile<typeof schema>;
  readonly #ownPorts = new Map<string, number>();

  constructor(
    dataFolder: string,
    private readonly links: Links,
  ) {
    const path = join(dataFolder, 'party', 'invitations.json');
    this.#file = new SettingsFile(path, new StoredFormat(1, schema), { invitations: [] });
  }

  /** Gives the party's id. One that was accepted before keeps its pass. */
  async accept(invite: PartyInvite): Promise<string> {
    await this.#file.update((stored) => {
      const known = stored.invitations.find(({ key }) => key === invite.key);
      const others = stored.invitations.filter((each) => each !== known);
      const invitation = known ?? { ...invite, pass: hexlify(randomBytes(32)) };
      // A link that has worked is not replaced by another with its key, which DHT nodes know.
      const secret = invitation.about ? invitation.secret : invite.secret;
      return { ...stored, invitations: [...others, { ...invitation, secret }].slice(-MOST_KEPT) };
    });
    return partyIdOf(invite.key);
  }

  async get(id: string): Promise<Invitation> {
    const found = (await this.#file.read()).invitations.find(({ key }) => partyIdOf(key) === id);
    if (found) return found;
    throw new HongbaoError('not-found', 'The link to this party is not here. Open it again.');
  }

  note(id: string, news: Pick<Invitation, 'about' | 'gameId'>): Promise<void> {
    return this.#file.update((stored) => {
      const noted = (each: Invitation) =>
        partyIdOf(each.key) === id ? { ...each, ...news } : each;
      return { ...stored, invitations: stored.invitations.map(noted) };
    });
  }

  async presence(): Promise<Presence | undefined> {
    return (await this.#file.read()).presence;
  }

  setPresence(presence: Presence | undefined): Promise<void> {
    return this.#file.update((stored) => ({
      ...stored,
      presence,
      lastName: presence?.name ?? stored.lastName,
    }));
  }

  async lastName(): Promise<string | undefined> {
    return (await this.#file.read()).lastName;
  }

  /** A party that this process hosts is reached without the DHT. */
  servedHere(id: string, port: number): Unsubscribe {
    this.#ownPorts.set(id, port);
    return () => void this.#ownPorts.delete(id);
  }

  /** Where one of a party's services is now. Ask again for every new connection. */
  async locate(id: string, service: PartyService): Promise<string> {
    const { key, secret } = await this.get(id);
    const port = this.#ownPorts.get(id) ?? (await this.links.reach({ key, secret }));
    return `ws://127.0.0.1:${port}${pathOf(secret, service)}`;
  }
}
