import { AbiCoder, keccak256 } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketEscrow' with { type: 'json' };
import { RULE_SETS } from '#shared/game/rules';
import { bytes32Schema, type Address, type Hex } from '#shared/primitives';
import type { Call, ChainReader } from '../reader';
import { BoundContract, smallNumberSchema } from './bound-contract';
import type { EscrowGame } from './escrow';

/** The most secrets that one `record` takes. */
export const MAX_RECORDED_SECRETS = 6;

/**
 * Enough for a `record` even where a new slot costs 97,920 gas, as under Amsterdam. It is fixed,
 * because estimating would show a node the secrets.
 */
export function recordGas(secretCount: number): bigint {
  return 70_000n + 130_000n * BigInt(secretCount);
}

export interface RecordedSecret {
  secret: Hex;
  /** After the players' deadline. That is in time for the provider's secret, and for no other. */
  late: boolean;
}

export interface SessionStatus {
  /** Equals `hashOfGame` of the game that started. */
  gameHash: Hex;
  startTime: bigint;
  /** Both block numbers are the EVM's. On Arbitrum those are the parent chain's, not the node's. */
  startBlock: number;
  /** The last block time at which a player's secret counts, and at which anyone may settle. */
  deadline: bigint;
  /** The last block time at which anything can be recorded. */
  providerDeadline: bigint;
  /** One for each commitment asked about. A secret given only to `settle` is not on record. */
  recorded: (RecordedSecret | undefined)[];
  ending?: { kind: (typeof ENDINGS)[number]; blockNumber: number };
}

/** In the order of `IPacketEscrow.Stage` and `IPacketEscrow.Timing`. */
const ENDINGS = ['settled', 'provider-withheld', 'players-withheld'] as const;
const STAGES = ['not-started', 'running', ...ENDINGS] as const;
const TIMINGS = ['missing', 'early', 'late'] as const;

function numbered<Name extends string>(names: readonly Name[]) {
  return smallNumberSchema.transform((number, context) => {
    const name = names[number];
    if (name === undefined) context.addIssue(`${number} is out of range`);
    return name ?? z.NEVER;
  });
}

const recordingSchema = z
  .object({ timing: numbered(TIMINGS), secret: bytes32Schema })
  .transform(({ timing, secret }): RecordedSecret | undefined =>
    timing === 'missing' ? undefined : { secret, late: timing === 'late' },
  );

const statusSchema = z
  .object({
    stage: numbered(STAGES),
    gameHash: bytes32Schema,
    startTime: z.bigint(),
    deadline: z.bigint(),
    providerDeadline: z.bigint(),
    startBlock: smallNumberSchema,
    endBlock: smallNumberSchema,
    recordings: z.array(recordingSchema),
  })
  .transform(({ stage, endBlock, recordings, ...start }): SessionStatus | undefined => {
    if (stage === 'not-started') return undefined;
    const status = { ...start, recorded: recordings };
    if (stage === 'running') return status;
    return { ...status, ending: { kind: stage, blockNumber: endBlock } };
  });

/** The event of `record`. Its secret may be anybody's, or nobody's. */
export const recordedEventSchema = z.object({
  name: z.literal('Recorded'),
  secret: bytes32Schema,
  late: z.boolean(),
});

const GAME_TYPE = '(bytes32,address,(uint256,uint8,uint16),uint256,address[5],bytes32[6])';

/** What the escrow stores of a game. A match proves a game that was rebuilt from a host's Ready. */
export function hashOfGame(game: EscrowGame): Hex {
  const { amount, rules, feeBps } = game.terms;
  const terms = [amount, RULE_SETS.indexOf(rules), feeBps];
  const commitments = [...game.commitments, game.providerCommitment];
  const fields = [game.session, game.provider, terms, game.deadline, game.players, commitments];
  return keccak256(AbiCoder.defaultAbiCoder().encode([GAME_TYPE], [fields]));
}

/** What only the second escrow can do. */
export class SecondEscrow {
  readonly #contract: BoundContract;

  constructor(
    reader: ChainReader,
    readonly address: Address,
  ) {
    this.#contract = new BoundContract(reader, address, 'PacketEscrow', artifact.abi);
  }

  /** Where a session stands, from one `eth_call`. Nothing, unless it has started. */
  status(session: Hex, commitments: Hex[]): Promise<SessionStatus | undefined> {
    return this.#contract.read(statusSchema, 'statusOf', session, commitments);
  }

  /** Harmless for secrets that are already on record. */
  record(session: Hex, secrets: Hex[]): Call {
    const call = this.#contract.call('record', session, secrets);
    return { ...call, gasLimit: recordGas(secrets.length) };
  }
}
