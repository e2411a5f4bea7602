import { partyBehind } from '#shared/party/rules';
import type { Chain } from '../../chain/chain';
import type { Sighting } from '../escrow-watch';

/** A node's hiccup is not worth an alarm. Deadlines are an hour, so this leaves time to act. */
const ALARM_AFTER_MS = 30_000;
const FROZEN_MS = 3 * 60_000;
const FROZEN =
  'Your node has shown no new block for minutes, so this game may be moving on unseen.';
const SEARCHING =
  'Your node will not show this game’s logs, so its blocks are being read one by one.';

/** Whether the wallet can see a game on its chain, and what to tell the user when it cannot. */
export class Sight {
  problem: string | undefined;
  #lostAt?: number | undefined;

  constructor(private readonly chain: Chain) {}

  get warning(): string | undefined {
    if (this.#lostAt === undefined || Date.now() - this.#lostAt < ALARM_AFTER_MS) return undefined;
    if (partyBehind(this.chain.network))
      return 'The party’s host cannot be reached. The game goes on when they are back. It is only play money.';
    return (
      `Your stake is at risk: Hongbao cannot see this game on ${this.chain.network.name}, and ` +
      'could miss the time to reveal. Check your connection. If that works, give the network ' +
      'another node.'
    );
  }

  saw({ isSearching, times }: Sighting): void {
    const { network, stillForMs } = this.chain;
    // The practice chain makes a block only when it is sent something.
    if (!network.playMoney && stillForMs > FROZEN_MS) this.lose(FROZEN, stillForMs);
    else if (isSearching && !times) this.lose(SEARCHING);
    // With its deadlines known, a stake can be kept while the search goes on.
    else [this.problem, this.#lostAt] = [isSearching ? SEARCHING : undefined, undefined];
  }

  lose(problem: string, msAgo = 0): void {
    this.problem = problem;
    this.#lostAt ??= Date.now() - msAgo;
  }
}
