import { join } from 'node:path';
import type { Terms } from '#shared/game/rules';
import { STAKES_IN_A_GIFT } from '#shared/party/rules';
import type { Address, Hex } from '#shared/primitives';
import { startHost, type Host } from '../../game/host/host';
import type { LobbyPlan } from '../../game/host/lobby';
import type { Listening } from '../../game/host/server';
import { HostClient } from '../../game/player/host-client';
import { Player } from '../../game/player/player';
import { enterVenue, type Venue } from '../../game/player/venue';
import { GameStore } from '../../game/store';
import { Sender } from '../../sending/sender';
import { chainIdOf } from '../../signing/check';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import type { Log } from '../../support/log';
import type { Premises } from './set-up';

/** A guest has three connections, and its node is asked more often than a host. */
const PARTY_LIMITS = {
  messageBytes: 8192,
  connections: 128,
  requestBurst: 300,
  requestsPerSecond: 60,
};
const TIMING = { fillSeconds: 600, maxTables: 4 };
const REVEAL_WINDOW = { playMoney: 900, real: 3600 };

export interface TablesOptions extends Premises, Pick<LobbyPlan, 'offers' | 'admits'> {
  folder: string;
  /** The path of the provider API, and what else is served beside it. */
  door: NonNullable<Listening['door']>;
  log: Log;
}

/** An ordinary host, with the house's bots beside it as ordinary players. */
export class Tables {
  readonly #client: HostClient;
  readonly #bots: Player;
  #venue?: Venue;

  private constructor(
    readonly host: Host,
    private readonly options: TablesOptions,
  ) {
    const { house, folder, door } = options;
    const { chain, outbox, audit } = house.tools;
    // The host records their secrets, so they never need a transaction.
    const messagesOnly = standingRule(
      (payload) => payload.kind === 'typed-data' && chainIdOf(payload) === chain.network.chainId,
    );
    const signer = new Signer(house.manager, messagesOnly, { audit });
    this.#client = new HostClient(() => Promise.resolve(new URL(door.tablesPath, host.url).href));
    this.#bots = new Player({
      store: new GameStore(join(folder, 'bots')),
      signer,
      sender: new Sender(outbox, signer),
      chainFor: () => Promise.resolve(chain),
      hostAt: () => this.#client,
    });
  }

  static async start(options: TablesOptions): Promise<Tables> {
    const { house, deployment, folder, offers, admits, door, log } = options;
    const revealWindow = house.tools.chain.network.playMoney
      ? REVEAL_WINDOW.playMoney
      : REVEAL_WINDOW.real;
    const host = await startHost({
      ...house.tools,
      deployment,
      folder,
      log,
      manager: house.manager,
      account: { address: house.address },
      plan: { ...TIMING, revealWindow, offers, admits },
      listening: { host: '127.0.0.1', port: 0, door },
      limits: PARTY_LIMITS,
    });
    const tables = new Tables(host, options);
    await tables.#bots.resume().catch(() => undefined);
    return tables;
  }

  /** It does nothing for a bot that has signed for this table already. */
  async seatBot(address: Address, table: { session: Hex; terms: Terms }): Promise<void> {
    const { house, deployment } = this.options;
    const hasSigned = this.#bots.liveGames.some(
      ({ record }) => record.session === table.session && record.play.account.address === address,
    );
    if (hasSigned) return;
    const { amount } = table.terms;
    await house.fundBot(deployment, address, amount);
    const venue = (this.#venue ??= await enterVenue(house.tools.chain, this.#client, {
      hostUrl: 'house',
    }));
    const budget = amount * STAKES_IN_A_GIFT;
    await this.#bots.join({ venue, table, account: { address }, budget, exactly: true });
  }

  async stop(): Promise<void> {
    await this.#bots.stop();
    this.#client.close();
    await this.host.stop();
  }
}
