import type { AccountChoice } from '#shared/account';
import { HongbaoError, toFailure } from '#shared/errors';
import type { PartyInvite } from '#shared/party/invite';
import { isPlayChainId } from '#shared/party/rules';
import type { PartyView } from '#shared/party/view';
import type { Address, Hex } from '#shared/primitives';
import type { Host } from '../game/host/host';
import { CleanUps } from '../support/clean-ups';
import { Emitter, type Unsubscribe } from '../support/emitter';
import { Loop, type Pause } from '../support/loop';
import { Queue } from '../support/queue';
import { partyIdOf } from './door';
import type { HostedParty } from './host/hosted-party';
import type { Hosting, HostingTools, PartyPlan } from './host/hosting';
import { Houses } from './host/houses';
import { readHostedParty } from './host/party-folder';
import type { PartyRecord } from './host/record';
import type { Patron } from './host/set-up';
import type { Tables } from './host/tables';
import type { Presence } from './invitations';
import { partyViewOf, viewBeforeArriving } from './view';
import { Visit, type VisitTools } from './visit';

/** A restore can bring a party's unfinished tables at any time. */
const LOOK_MS = 30_000;

export interface PartyTools
  extends VisitTools, Omit<HostingTools, 'patron' | 'signal'>, Omit<Patron, 'account'> {
  /** Has a running host counted among what is at stake. */
  watchOver(host: Host): Unsubscribe;
}

type Arrival = Omit<Presence, 'id'>;

const underWay = () =>
  new HongbaoError('forbidden', 'A game is under way. End the party once it is over.');

/** The one party that the app is at, as its guest or its host. It is there again after a restart. */
export class Parties {
  readonly changed = new Emitter();
  readonly #turns = new Queue();
  readonly #atParty = new CleanUps();
  readonly #orphans = new Map<Tables, Unsubscribe>();
  readonly #loop: Loop;
  /** Withdraws the prompts and payments of the party that is hosted. */
  #leaving = new AbortController();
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
      if ([...this.#orphans.keys()].some(({ host }) => host.lobby.bonds.games > 0))
        throw new HongbaoError(
          'forbidden',
          'A game of an earlier party is still being finished. Try again once it is.',
        );
      await this.#dismissOrphans(() => true);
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

  async leave(): Promise<void> {
    if (this.#hosting?.party.isInGame) throw underWay();
    this.#leaving.abort(new HongbaoError('cancelled', 'The party has ended.'));
    await this.#turns.run(() => this.#depart());
  }

  async stop(): Promise<void> {
    this.#leaving.abort(new HongbaoError('cancelled', 'Hongbao is closing.'));
    await this.#loop.stop();
    await this.#turns.run(async () => {
      await this.#visit?.stop();
      await this.#hosting?.stop();
      await this.#dismissOrphans(() => true);
    });
  }

  #toolsFor({ account }: Arrival): HostingTools {
    const { sender, approver } = this.tools;
    const { signal } = (this.#leaving = new AbortController());
    return { ...this.tools, patron: { sender, approver, account }, signal };
  }

  async #makeWay(): Promise<void> {
    if (this.#opening || (this.#visit && !this.#visit.isOver))
      throw new HongbaoError('already-exists', 'You are at a party already. Leave that one first.');
    await this.#depart();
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
    const key = this.#visit?.invitation?.key;
    const hasEnded = (await this.#hosting?.end()) ?? true;
    if (hasEnded) await invitations.setPresence(undefined);
    await (hasEnded ? this.#visit?.leave() : this.#visit?.stop());
    await this.#atParty.run();
    // A signed Stake still needs the way to its host.
    if (key && player.liveGames.length === 0) await links.forget(key);
    [this.#visit, this.#hosting, this.#opening] = [undefined, undefined, undefined];
    this.changed.emit();
    if (hasEnded) return;
    this.#loop.wake();
    throw underWay();
  }

  async #resume(): Promise<Pause> {
    const presence = this.#visit ? undefined : await this.tools.invitations.presence();
    const stored = presence && (await readHostedParty(this.tools.dataFolder));
    const own = stored?.key && partyIdOf(stored.key) === presence?.id ? stored : undefined;
    try {
      if (presence) this.#arrive(presence, own && (await this.#hostAgain(own, presence)));
    } finally {
      await this.#seeToOrphans(own?.houseSeed);
    }
    return LOOK_MS;
  }

  async #hostAgain(record: PartyRecord, presence: Presence): Promise<Hosting> {
    const { networks } = this.tools;
    const tools = this.#toolsFor(presence);
    this.#opening ??= { account: presence.account };
    this.changed.emit();
    const network = await networks.withChainId(record.chainId);
    if (!network && !isPlayChainId(record.chainId))
      throw new HongbaoError(
        'not-found',
        `Your party is on chain ${record.chainId}. Add that network again.`,
      );
    const { resumeParty } = await import('./host/hosting');
    return resumeParty(tools, record, network && networks.chain(network));
  }

  async #seeToOrphans(exceptSeed: Hex | undefined): Promise<void> {
    await this.#dismissOrphans(({ host }) => host.lobby.tableCount === 0);
    if ((await new Houses(this.tools.dataFolder).all()).length === 0) return;
    const { resumeOrphans } = await import('./host/leftovers');
    for (const tables of await resumeOrphans(this.tools, exceptSeed))
      this.#orphans.set(tables, this.tools.watchOver(tables.host));
  }

  async #dismissOrphans(isDone: (tables: Tables) => boolean): Promise<void> {
    for (const [tables, unwatch] of this.#orphans) {
      if (!isDone(tables)) continue;
      this.#orphans.delete(tables);
      await tables.stop().finally(unwatch);
    }
  }
}
