import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Opening, Seat } from '#shared/game/referee';
import { addressSchema, amountSchema, bytes32Schema } from '#shared/primitives';
import type { Address, Hex } from '#shared/primitives';
import { servesLogs } from '../chain/block-logs';
import type { Chain } from '../chain/chain';
import { Escrow, gameWithHash, hashOfGame } from '../chain/contracts/escrow';
import type { EscrowGame, GameEnding, GameStage } from '../chain/contracts/escrow';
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
  /** Of the six secrets, those recorded by a reveal. */
  revealed: (Hex | undefined)[];
  ending?: GameEnding | undefined;
}

/** What the chain says of one game at one moment. */
export interface Sighting {
  head: number;
  now: bigint;
  stage: GameStage['stage'];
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
  escrow: Address;
  opening: Opening;
  /** The start cannot be in an earlier block. */
  fromBlock: number;
  progress?: WatchProgress | undefined;
  /** Who the host says is seated. It saves a search if the escrow's hash of the game agrees. */
  claimedSeats: () => readonly Seat[] | undefined;
}

const NOTHING_YET = {
  isSearching: false,
  startConfirmed: false,
  endConfirmed: false,
  lapsed: false,
};

/**
 * Follows one session by the escrow's state, which every node serves. Only who is seated and what
 * was paid are not in that, so a log is looked for twice at most, and only once it is known to exist.
 */
export class EscrowWatch {
  readonly escrow: Escrow;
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
    const escrow = (this.escrow = new Escrow(chain, watched.escrow));
    const hadStarted = (block: number) => escrow.hasStarted(session, block);
    const hadEnded = async (block: number) =>
      (await escrow.stageOf(session, block)).stage === 'ended';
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
    const sighting = { ...found, head: head.number, now };
    this.#last = { blockHash: head.hash, sighting };
    return sighting;
  }

  /** Every read names its block, so that backends which are a block apart cannot mix two moments. */
  async #read(head: Block): Promise<Omit<Sighting, 'head' | 'now'>> {
    const { escrow } = this;
    const { session } = this.watched.opening;
    const confirmed = this.chain.confirmedHeight(head.number);
    const wasStarted = this.#confirmedGame !== undefined;
    const hasStarted = () => escrow.hasStarted(session, head.number);
    if (!wasStarted && !(await hasStarted())) return this.#unstarted(head);
    const state = await escrow.stageOf(session, head.number);
    if (state.stage === 'unstarted') {
      if (wasStarted && !(await hasStarted())) return this.#unstarted(head);
      throw new HongbaoError('network-unreachable', 'The node contradicts itself about this game.');
    }

    const { stage } = state;
    if (stage === 'running') this.#endSearch.notBy(confirmed);
    const game = await this.#gameAt(head, state);
    if (!game) return { ...NOTHING_YET, stage, isSearching: true };
    const startConfirmed = game === this.#confirmedGame || (await this.#isConfirmed(game, head));
    this.#confirmedGame = startConfirmed ? game : undefined;

    const known = this.#last?.sighting.onChain;
    const [revealed, endLog] = await Promise.all([
      escrow.revealed(session, head.number, known?.game === game ? known.revealed : []),
      stage === 'ended' ? this.#endSearch.find(head.number) : undefined,
    ]);
    const ending = endLog && escrow.endingIn(endLog);
    return {
      ...NOTHING_YET,
      stage,
      startConfirmed,
      onChain: { game, revealed, ending },
      isSearching: stage === 'ended' && !ending,
      endConfirmed: ending !== undefined && ending.blockNumber <= confirmed,
    };
  }

  async #unstarted(head: Block) {
    const { session, offer } = this.watched.opening;
    const confirmed = this.chain.confirmedHeight(head.number);
    this.#confirmedGame = undefined;
    for (const search of [this.#startSearch, this.#endSearch]) search.notBy(confirmed);

    const lapsesAt = offer.startBy + LAPSE_GRACE_SECONDS;
    // Giving a game up cannot be undone, so the escrow's storage must agree with its answer.
    const lapsed =
      head.timestamp > lapsesAt &&
      (await this.chain.block(confirmed)).timestamp > lapsesAt &&
      (await this.escrow.stageOf(session, head.number)).stage === 'unstarted';
    return { ...NOTHING_YET, stage: 'unstarted' as const, lapsed };
  }

  async #gameAt(head: Block, state: GameStage): Promise<EscrowGame | undefined> {
    // Once it has ended the hash is gone, and so is any risk in taking a confirmed game as it was.
    const fits = (game: EscrowGame) =>
      state.stage !== 'running' || hashOfGame(game) === state.gameHash;
    if (this.#confirmedGame && fits(this.#confirmedGame)) return this.#confirmedGame;
    const claimed = state.stage === 'running' ? this.#rebuilt(state.gameHash, head) : undefined;
    if (claimed) return claimed;

    const log = await this.#startSearch.find(head.number);
    if (!log) return undefined;
    if (this.#endSearch.progress.next < log.blockNumber)
      this.#endSearch.notBy(Math.min(log.blockNumber - 1, this.chain.confirmedHeight(head.number)));
    const game = this.escrow.gameIn(log);
    return fits(game) ? game : undefined;
  }

  /** The host's seats leave only the moment of the start unknown, and there are few to try. */
  #rebuilt(gameHash: Hex, head: Block): EscrowGame | undefined {
    const { startBy, revealWindow } = this.watched.opening.offer;
    const seats = this.watched.claimedSeats() ?? [];
    const players = seats.map(({ player }) => player);
    const claim = [gameHash, ...players].join();
    if (seats.length === 0 || claim === this.#failedClaim) return undefined;

    const commitments = seats.map(({ commitment }) => commitment);
    const latest = (head.timestamp < startBy ? head.timestamp : startBy) + revealWindow;
    const earliest = startBy - LONGEST_WAIT_SECONDS + revealWindow;
    const game = gameWithHash(
      gameHash,
      { ...this.#offered(), players, commitments },
      { earliest, latest },
    );
    if (!game) this.#failedClaim = claim;
    return game;
  }

  async #isConfirmed(game: EscrowGame, head: Block): Promise<boolean> {
    const { session, offer } = this.watched.opening;
    const confirmed = this.chain.confirmedHeight(head.number);
    if (confirmed === head.number) return true;
    const then = await this.escrow.stageOf(session, confirmed).catch(refusedAs(undefined));
    if (then?.stage === 'running') return then.gameHash === hashOfGame(game);
    if (then) return then.stage === 'ended';
    // That state is pruned. A block made after the start's second is not before the start's block.
    return (await this.chain.block(confirmed)).timestamp > game.deadline - offer.revealWindow;
  }

  #offered() {
    const { session, terms, offer } = this.watched.opening;
    return { session, terms, provider: offer.provider, providerCommitment: offer.commitment };
  }
}

/** Throws unless the node serves all that following a game takes. For before anything is signed. */
export async function assertCanFollow(chain: Chain, address: Address, session: Hex): Promise<void> {
  const escrow = new Escrow(chain, address);
  const { number } = await chain.head();
  const cannot = (lack: string) =>
    new HongbaoError(
      'unsupported',
      `Your node for ${chain.network.name} cannot follow a game: ${lack}. Nothing was signed. Use another node.`,
    );
  const [hasLogs] = await Promise.all([
    servesLogs(chain, escrow.startFilter(session), number),
    escrow.hasStarted(session, number),
    escrow.stageOf(session, number),
  ]).catch((error: unknown) => {
    throw error instanceof NodeRefusal
      ? cannot(`it will not read a contract (${error.message})`)
      : error;
  });
  if (!hasLogs) throw cannot('it serves neither logs nor receipts');
}
