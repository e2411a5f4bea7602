import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Opening, Seat } from '#shared/game/referee';
import type { Deployment } from '#shared/network';
import { addressSchema, amountSchema, bytes32Schema } from '#shared/primitives';
import type { Hex } from '#shared/primitives';
import { servesLogs } from '../chain/block-logs';
import type { Chain } from '../chain/chain';
import { gameWithHash, hashOfGame } from '../chain/contracts/escrow';
import { escrowOf, type AnyEscrow } from '../chain/contracts/escrow-of';
import type { EscrowGame, GameEnding, SessionState } from '../chain/contracts/escrow';
import { LogSearch, searchProgressSchema } from '../chain/log-search';
import { NodeRefusal, refusedAs } from '../chain/node/refusal';
import type { Block } from '../chain/schemas';

/** Blocks this far below the head are taken never to change. */
export const REORG_DEPTH = 64;
/** Covers a load-balanced node whose backends are a block or two apart. */
const LAPSE_GRACE_SECONDS = 20n;
/** No wallet stakes on an Offer that has longer than this to start. */
const LONGEST_WAIT_SECONDS = 3600n;
/** The searches' progress is worth a write to the disk once it has moved by this many blocks. */
const BLOCKS_WORTH_SAVING = 32;

/** What need not be read from the chain again. It is only a lead: each part is checked before use. */
export const watchProgressSchema = z.object({
  start: searchProgressSchema,
  end: searchProgressSchema,
  /** What the Offer does not tell of the game, once its start is confirmed. */
  game: z
    .object({
      players: z.array(addressSchema).length(5),
      commitments: z.array(bytes32Schema).length(5),
      deadline: amountSchema,
    })
    .optional(),
});
export type WatchProgress = z.output<typeof watchProgressSchema>;

export interface GameOnChain {
  game: EscrowGame;
  /** Of the six secrets, those that are on record and count. */
  revealed: (Hex | undefined)[];
  ending?: GameEnding | undefined;
}

export interface GameTimes {
  start: bigint;
  /** The last block time at which a player's secret counts. */
  deadline: bigint;
  /** The same for the host's. On the first escrow it is the players'. */
  hostDeadline: bigint;
}

/** What the chain says of one game at one moment. */
export interface Sighting {
  head: number;
  /** The head's own time. Unlike `now`, it stands still when the node does. */
  blockTime: bigint;
  now: bigint;
  stage: SessionState['stage'];
  /** Its times, once it has started. The first escrow tells them only with the whole game. */
  times?: GameTimes | undefined;
  /** Whether the secret of the `own` seat is on record, and counts. */
  isOwnRecorded: boolean;
  /** Nothing until the game has started, nor while its start is being searched for. */
  onChain?: GameOnChain | undefined;
  /** A search is under way, and the next look goes on with it. */
  isSearching: boolean;
  startConfirmed: boolean;
  endConfirmed: boolean;
  /** Confirmed blocks are past `startBy` with no start in them: it can never start. */
  lapsed: boolean;
}

export interface WatchedGame {
  deployment: Deployment;
  /** A player's own Stake. Another seat may have copied its commitment. */
  own?: Seat;
  opening: Opening;
  /** The start cannot be in an earlier block. */
  fromBlock: number;
  progress?: WatchProgress | undefined;
  /** Who the host says is seated. It saves a search if the escrow's hash of the game agrees. */
  claimedSeats: () => readonly Seat[] | undefined;
}

const NOTHING_YET = {
  isSearching: false,
  isOwnRecorded: false,
  startConfirmed: false,
  endConfirmed: false,
  lapsed: false,
};

/**
 * Follows one session by the escrow's state, which every node serves. Only who is seated and what
 * was paid are not in that, so a log is looked for twice at most, and only once it is known to exist.
 */
export class EscrowWatch {
  readonly escrow: AnyEscrow;
  readonly #startSearch: LogSearch;
  readonly #endSearch: LogSearch;
  #confirmedGame?: EscrowGame | undefined;
  #failedClaim?: string;
  #last?: { blockHash: Hex; sighting: Sighting } | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly watched: WatchedGame,
  ) {
    const { opening, fromBlock, progress } = watched;
    const { session } = opening;
    const escrow = (this.escrow = escrowOf(chain, watched.deployment));
    const hadStarted = (block: number) => escrow.hasStarted(session, block);
    const hadEnded = async (block: number) =>
      (await escrow.stateOf(session, block)).stage === 'ended';
    this.#startSearch = new LogSearch(
      chain,
      escrow.startFilter(session),
      hadStarted,
      fromBlock,
      progress?.start,
    );
    this.#endSearch = new LogSearch(
      chain,
      escrow.endFilter(session),
      hadEnded,
      fromBlock,
      progress?.end,
    );
    this.#confirmedGame = progress?.game && { ...this.#offered(), ...progress.game };
  }

  get progress(): WatchProgress {
    const game = this.#confirmedGame;
    return {
      start: this.#startSearch.progress,
      end: this.#endSearch.progress,
      game: game && {
        players: game.players,
        commitments: game.commitments,
        deadline: game.deadline,
      },
    };
  }

  /** The progress, if it is far enough from the stored one to be worth storing. */
  progressSince(stored: WatchProgress | undefined): WatchProgress | undefined {
    const { progress } = this;
    const moved = (search: 'start' | 'end') =>
      Math.abs(
        progress[search].next - (stored?.[search].next ?? this.watched.fromBlock + REORG_DEPTH),
      );
    const hasMoved = Math.max(moved('start'), moved('end')) >= BLOCKS_WORTH_SAVING;
    return hasMoved || progress.game?.deadline !== stored?.game?.deadline ? progress : undefined;
  }

  async look(): Promise<Sighting> {
    const head = await this.chain.head();
    const last = this.#last;
    const isSame = last?.blockHash === head.hash && !last.sighting.isSearching;
    const [now, found] = await Promise.all([
      this.chain.now(head),
      isSame ? last.sighting : this.#read(head),
    ]);
    const sighting = { ...found, head: head.number, blockTime: head.timestamp, now };
    this.#last = { blockHash: head.hash, sighting };
    return sighting;
  }

  /** Every read names its block, so that backends which are a block apart cannot mix two moments. */
  async #read(head: Block): Promise<Omit<Sighting, 'head' | 'blockTime' | 'now'>> {
    const { opening, own } = this.watched;
    const confirmed = this.chain.confirmedHeight(head.number);
    const commitmentsOf = (game?: EscrowGame) =>
      game ? [...game.commitments, game.providerCommitment] : own ? [own.commitment] : [];
    const stateFor = (game?: EscrowGame) =>
      this.escrow.stateOf(opening.session, head.number, commitmentsOf(game));

    const known = this.#confirmedGame;
    let state = await stateFor(known);
    const { stage, told } = state;
    if (stage === 'unstarted') return this.#unstarted(head);
    if (stage === 'running') this.#endSearch.notBy(confirmed);
    this.#startSearch.hint(told?.startBlock, head.number);
    this.#endSearch.hint(told?.endBlock, head.number);

    // Keeping a stake on the second escrow needs no more than its state, so no search may fail the look.
    const game = await this.#gameAt(head, state).catch((error: unknown) => {
      if (!told) throw error;
      return undefined;
    });
    if (game !== known) state = await stateFor(game);
    const deadline = told?.deadline ?? game?.deadline;
    const gameHash = state.gameHash ?? (game && hashOfGame(game));
    const startConfirmed =
      deadline !== undefined &&
      ((game !== undefined && game === known) ||
        (await this.#isConfirmed(gameHash, deadline, head)));
    this.#confirmedGame = startConfirmed ? game : undefined;

    const endLog = stage === 'ended' && game && (await this.#endSearch.find(head.number));
    const ending = endLog ? this.escrow.endingIn(endLog) : undefined;
    const { recorded } = state;
    const ownSeat = game ? game.players.indexOf(own?.player ?? '') : told ? 0 : -1;
    return {
      stage,
      startConfirmed,
      times: deadline === undefined ? undefined : this.#timesOf(deadline),
      onChain: game && { game, revealed: recorded, ending },
      isOwnRecorded: recorded[ownSeat] !== undefined,
      isSearching: !game || (stage === 'ended' && !ending),
      endConfirmed: ending !== undefined && ending.blockNumber <= confirmed,
      lapsed: false,
    };
  }

  async #unstarted(head: Block) {
    const { opening, claimedSeats } = this.watched;
    const confirmed = this.chain.confirmedHeight(head.number);
    const lapsesAt = opening.offer.startBy + LAPSE_GRACE_SECONDS;
    const lapsed =
      head.timestamp > lapsesAt && (await this.chain.block(confirmed)).timestamp > lapsesAt;
    // Where a wrong "no" would be costly, the escrow is asked in a second way.
    const isInDoubt = lapsed || this.#confirmedGame !== undefined || claimedSeats() !== undefined;
    if (isInDoubt && (await this.escrow.hasStarted(opening.session, head.number)))
      throw new HongbaoError('network-unreachable', 'The node contradicts itself about this game.');

    this.#confirmedGame = undefined;
    for (const search of [this.#startSearch, this.#endSearch]) search.notBy(confirmed);
    return { ...NOTHING_YET, stage: 'unstarted' as const, lapsed };
  }

  async #gameAt(head: Block, { gameHash, told }: SessionState): Promise<EscrowGame | undefined> {
    // With no hash the game has ended, and there is no risk in taking a confirmed one as it was.
    const fits = (game: EscrowGame) => gameHash === undefined || hashOfGame(game) === gameHash;
    if (this.#confirmedGame && fits(this.#confirmedGame)) return this.#confirmedGame;
    const claimed = gameHash && this.#rebuilt(gameHash, head, told?.deadline);
    if (claimed) return claimed;

    const log = await this.#startSearch.find(head.number);
    if (!log) return undefined;
    if (this.#endSearch.progress.next < log.blockNumber)
      this.#endSearch.notBy(Math.min(log.blockNumber - 1, this.chain.confirmedHeight(head.number)));
    const game = this.escrow.gameIn(log);
    return fits(game) ? game : undefined;
  }

  /** The host's seats leave only the moment of the start unknown, and there are few to try. */
  #rebuilt(gameHash: Hex, head: Block, deadline?: bigint): EscrowGame | undefined {
    const { startBy, revealWindow } = this.watched.opening.offer;
    const seats = this.watched.claimedSeats() ?? [];
    const players = seats.map(({ player }) => player);
    const claim = [gameHash, ...players].join();
    if (seats.length === 0 || claim === this.#failedClaim) return undefined;

    const commitments = seats.map(({ commitment }) => commitment);
    const latest = deadline ?? (head.timestamp < startBy ? head.timestamp : startBy) + revealWindow;
    const earliest = deadline ?? startBy - LONGEST_WAIT_SECONDS + revealWindow;
    const claimed = { ...this.#offered(), players, commitments };
    const game = gameWithHash(gameHash, claimed, { earliest, latest });
    if (!game) this.#failedClaim = claim;
    return game;
  }

  async #isConfirmed(gameHash: Hex | undefined, deadline: bigint, head: Block): Promise<boolean> {
    const confirmed = this.chain.confirmedHeight(head.number);
    if (confirmed === head.number) return true;
    const asking = this.escrow.stateOf(this.watched.opening.session, confirmed);
    const then = await asking.catch(refusedAs(undefined));
    if (then) return then.stage !== 'unstarted' && (then.gameHash ?? gameHash) === gameHash;
    // That state is pruned. A block made after the start's second is not before the start's block.
    return (await this.chain.block(confirmed)).timestamp > this.#timesOf(deadline).start;
  }

  #timesOf(deadline: bigint): GameTimes {
    const { revealWindow } = this.watched.opening.offer;
    const hostDeadline = this.escrow.version === 1 ? deadline : deadline + revealWindow;
    return { start: deadline - revealWindow, deadline, hostDeadline };
  }

  #offered() {
    const { session, terms, offer } = this.watched.opening;
    return { session, terms, provider: offer.provider, providerCommitment: offer.commitment };
  }
}

/** Throws unless the node serves all that following a game takes. For before anything is signed. */
export async function assertCanFollow(
  chain: Chain,
  deployment: Deployment,
  session: Hex,
): Promise<void> {
  const escrow = escrowOf(chain, deployment);
  const { number } = await chain.head();
  const cannot = (lack: string) =>
    new HongbaoError(
      'unsupported',
      `Your node for ${chain.network.name} cannot follow a game: ${lack}. Nothing was signed. Use another node.`,
    );
  const [hasLogs] = await Promise.all([
    servesLogs(chain, escrow.startFilter(session), number),
    escrow.hasStarted(session, number),
    escrow.stateOf(session, number),
  ]).catch((error: unknown) => {
    throw error instanceof NodeRefusal
      ? cannot(`it will not read a contract (${error.message})`)
      : error;
  });
  if (!hasLogs) throw cannot('it serves neither logs nor receipts');
}
