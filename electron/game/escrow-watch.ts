import { HongbaoError } from '#shared/errors';
import type { Address, Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { Escrow, type GameOnChain } from '../chain/contracts/escrow';
import type { ChainLog, LogQuery } from '../chain/reader';

/** Blocks this far below the confirmed height are taken never to change. */
export const REORG_DEPTH = 64;
/** Covers a load-balanced node whose backends are a block or two apart. */
const LAPSE_GRACE_SECONDS = 20n;

/** What the chain says of one game at one moment. */
export interface Sighting {
  head: number;
  now: bigint;
  /** Nothing until the game has started. */
  onChain: GameOnChain | undefined;
  startConfirmed: boolean;
  endConfirmed: boolean;
  /** Confirmed blocks are past `startBy` with no start in them: it can never start. */
  lapsed: boolean;
}

/** Follows one session in the escrow. Recent blocks are read anew each time, as they may change. */
export class EscrowWatch {
  readonly escrow: Escrow;
  #finalLogs: ChainLog[] = [];
  #nextBlock: number;

  constructor(
    private readonly chain: Chain,
    private readonly game: { escrow: Address; session: Hex; startBy: bigint; fromBlock: number },
  ) {
    this.#nextBlock = game.fromBlock;
    const reader = {
      call: chain.call.bind(chain),
      code: chain.code.bind(chain),
      logs: (query: LogQuery) => this.#logs(query),
    };
    this.escrow = new Escrow(reader, game.escrow);
  }

  async look(): Promise<Sighting> {
    const { chain, game } = this;
    const head = await chain.block();
    const confirmed = chain.confirmedHeight(head.number);
    const [now, onChain] = await Promise.all([
      chain.now(head),
      this.escrow.history(game.session, game.fromBlock, head.number),
    ]);

    const lapsesAt = game.startBy + LAPSE_GRACE_SECONDS;
    const lapsed =
      !onChain && head.timestamp > lapsesAt && (await chain.block(confirmed)).timestamp > lapsesAt;
    // Giving a game up cannot be undone, and some nodes answer a log query with nothing by mistake.
    if (lapsed && (await this.escrow.hasStarted(game.session))) {
      throw new HongbaoError(
        'network-unreachable',
        'The node has this game’s start, but is not showing its logs.',
      );
    }
    return {
      head: head.number,
      now,
      onChain,
      lapsed,
      startConfirmed: onChain !== undefined && onChain.startBlock <= confirmed,
      endConfirmed: onChain?.ending !== undefined && onChain.ending.blockNumber <= confirmed,
    };
  }

  async #logs(query: LogQuery): Promise<ChainLog[]> {
    const recent = await this.chain.logs({ ...query, fromBlock: this.#nextBlock });
    const logs = [...this.#finalLogs, ...recent];
    const final = this.chain.confirmedHeight(query.toBlock) - REORG_DEPTH;
    if (logs.length > 0) this.#nextBlock = Math.max(this.#nextBlock, final);
    this.#finalLogs = logs.filter(({ blockNumber }) => blockNumber < this.#nextBlock);
    return logs;
  }
}
