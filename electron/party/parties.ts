import type { AccountChoice } from '#shared/account';
import { HongbaoError, toFailure } from '#shared/errors';
import type { PartyInvite } from '#shared/party/invite';
import { isPlayChainId } from '#shared/party/rules';
import type { PartyView } from '#shared/party/view';
import type { Address } from '#shared/primitives';
import type { Host } from '../game/host/host';
import { CleanUps } from '../support/clean-ups';
import { Emitter, type Unsubscribe } from '../support/emitter';
import { Loop, type Pause } from '../support/loop';
import { Queue } from '../support/queue';
import { partyIdOf } from './door';
import type { HostedParty } from './host/hosted-party';
import type { Hosting, HostingTools, PartyPlan } from './host/hosting';
import { Houses } from './host/houses';
import type { Patron } from './host/set-up';
import type { Tables } from './host/tables';
import type { Presence } from './invitations';
import { partyViewOf, viewBeforeArriving } from './view';
import { Visit, type VisitTools } from './visit';

/** A restore can bring a party's unfinished tables at any time. */
const LOOK_MS = 30_000;

export interface PartyTools
  extends VisitTools, Omit<HostingTools, 'patron' | 'signal'>, Omit<Patron, 'account'> {
  contacts(): Promise<Record<Address, string>>;
  /** Has a running host counted among what is at stake. */
  watchOver(host: Host): Unsubscribe;
}

type Arrival = Omit<Presence, 'id'>;

/** The one party that the app is at, as its guest or its host. It is there again after a restart. */
export class Parties {
  readonly changed = new Emitter();
  readonly #turns = new Queue();
  readonly #stopping = new AbortController();
  readonly #atParty = new CleanUps();
  readonly #orphans = new Map<Tables, Unsubscribe>();
  readonly #loop: Loop;
  #visit?: Visit | undefined;
  #hosting?: Hosting | undefined;
  /** While a party of the user's own is being started. */
  #opening?: { account: AccountChoice; problem?: string } | undefined;

  constructor(private readonly tools: PartyTools) {
    this.#loop = new Loop(
      () => this.#turns.run(() => this.#resume()),
      (error) => {
        if (this.#opening) this.#opening.problem = toFailure(error).message;
        this.changed.emit();
      },
    );
  }

  get visit(): Visit {
    if (this.#visit) return this.#visit;
    throw new HongbaoError('not-found', 'You are not at a party.');
  }

  get hosted(): HostedParty {
    if (this.#hosting) return this.#hosting.party;
    throw new HongbaoError('forbidden', 'Only the party’s host can do that.');
  }

  async view(): Promise<PartyView | null> {
    const contacts = this.#visit ? await this.tools.contacts() : {};
    if (!this.#visit) return this.#opening ? viewBeforeArriving(this.#opening) : null;
    const hosted = this.#hosting;
    const hosting = hosted && { atDoor: hosted.party.room.atDoor, problem: hosted.problem() };
    return partyViewOf(this.#visit, { contacts, hosting });
  }

  /** The greeting and the names of the party that the user is at, if this is its host. */
  async partyOf(provider: Address) {
    const room = this.#visit?.room;
    if (room?.about.provider !== provider) return undefined;
    const named = room.people.map(
      ({ address, name, role }) => [address, role === 'bot' ? `${name} (bot)` : name] as const,
    );
    return {
      greeting: room.about.greeting,
      names: { ...Object.fromEntries(named), ...(await this.tools.contacts()) },
    };
  }

  host(plan: PartyPlan, arrival: Arrival): Promise<void> {
    return this.#turns.run(async () => {
      await this.#makeWay();
      const { hostParty } = await import('./host/hosting');
      this.#opening = { account: arrival.account };
      this.changed.emit();
      try {
        const hosting = await hostParty(this.#toolsFor(arrival), plan);
        const presence = { ...arrival, id: hosting.id };
        this.#arrive(presence, hosting);
        await this.tools.invitations.setPresence(presence);
      } finally {
        this.#opening = undefined;
        this.changed.emit();
      }
    });
  }

  join(invite: PartyInvite, arrival: Arrival): Promise<void> {
    return this.#turns.run(async () => {
      const isThere = this.#visit?.presence.id === partyIdOf(invite.key) && !this.#visit.isOver;
      if (isThere && this.#visit?.room) return;
      if (isThere) await this.#depart();
      await this.#makeWay();
      const presence = { ...arrival, id: await this.tools.invitations.accept(invite) };
      await this.tools.invitations.setPresence(presence);
      this.#arrive(presence);
    });
  }

  leave(): Promise<void> {
    return this.#turns.run(() => this.#depart());
  }

  async stop(): Promise<void> {
    this.#stopping.abort(new HongbaoError('cancelled', 'Hongbao is closing.'));
    await this.#loop.stop();
    await this.#turns.run(async () => {
      await this.#visit?.stop();
      await this.#hosting?.stop();
      await this.#dismissOrphans(() => true);
    });
  }

  #toolsFor({ account }: Arrival): HostingTools {
    const { sender, approver } = this.tools;
    return { ...this.tools, patron: { sender, approver, account }, signal: this.#stopping.signal };
  }

  async #makeWay(): Promise<void> {
    if (this.#opening || (this.#visit && !this.#visit.isOver))
      throw new HongbaoError('already-exists', 'You are at a party already. Leave that one first.');
    await this.#depart();
    // A new party on the same accounts takes their tables over.
    await this.#dismissOrphans(() => true);
  }

  #arrive(presence: Presence, hosting?: Hosting): void {
    const visit = new Visit(this.tools, presence);
    [this.#visit, this.#hosting, this.#opening] = [visit, hosting, undefined];
    for (const news of [visit.changed, ...(hosting ? [hosting.party.room.changed] : [])])
      this.#atParty.add(news.subscribe(() => this.changed.emit()));
    if (hosting) this.#atParty.add(this.tools.watchOver(hosting.party.tables.host));
    this.changed.emit();
  }

  async #depart(): Promise<void> {
    const { invitations, links, player } = this.tools;
    if (this.#hosting?.party.isInGame)
      throw new HongbaoError('forbidden', 'A game is under way. End the party once it is over.');
    await invitations.setPresence(undefined);
    const key = this.#visit?.invitation?.key;
    await this.#hosting?.end();
    await this.#visit?.leave();
    await this.#atParty.run();
    // A signed Stake still needs the way to its host.
    if (key && player.liveGames.length === 0) await links.forget(key);
    [this.#visit, this.#hosting, this.#opening] = [undefined, undefined, undefined];
    this.changed.emit();
  }

  async #resume(): Promise<Pause> {
    const { dataFolder, invitations, networks } = this.tools;
    const presence = this.#visit ? undefined : await invitations.presence();
    if (presence) {
      const { readHostedParty, resumeParty } = await import('./host/hosting');
      const record = await readHostedParty(dataFolder);
      if (record?.key && partyIdOf(record.key) === presence.id) {
        this.#opening ??= { account: presence.account };
        this.changed.emit();
        const network = await networks.withChainId(record.chainId);
        if (!network && !isPlayChainId(record.chainId))
          throw new HongbaoError(
            'not-found',
            `Your party is on chain ${record.chainId}. Add that network again.`,
          );
        const chain = network && networks.chain(network);
        this.#arrive(presence, await resumeParty(this.#toolsFor(presence), record, chain));
      } else this.#arrive(presence);
    }

    await this.#dismissOrphans(({ host }) => host.lobby.tableCount === 0);
    if ((await new Houses(dataFolder).all()).length > 0) {
      const { resumeOrphans } = await import('./host/leftovers');
      for (const tables of await resumeOrphans(this.tools))
        this.#orphans.set(tables, this.tools.watchOver(tables.host));
    }
    return LOOK_MS;
  }

  async #dismissOrphans(isDone: (tables: Tables) => boolean): Promise<void> {
    for (const [tables, unwatch] of this.#orphans) {
      if (!isDone(tables)) continue;
      this.#orphans.delete(tables);
      await tables.stop().finally(unwatch);
    }
  }
}
