import { id as hashText, toBeHex } from 'ethers';
import * as z from 'zod';
import { bytes32Schema, type Hex } from '#shared/primitives';
import type { Call, StandIn } from '../reader';
import { smallNumberSchema } from './bound-contract';
import { Escrow, PROVIDER_SEAT, slotOf } from './escrow';
import type { SeatSecret, SecretKeeping, SessionState } from './escrow';

/** The most secrets that one `record` takes. */
export const MAX_RECORDED_SECRETS = 6;
/** A table's `Progress`, which follows its hash: running, with a deadline that never comes. */
const RUNNING_FOR_EVER = { offset: 1, value: toBeHex(1n | ((2n ** 63n - 1n) << 8n), 32) };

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

export class SecondEscrow extends Escrow implements SecretKeeping {
  readonly version = 2;

  /** Where a session stands, from one `eth_call`. Nothing, unless it has started. */
  status(session: Hex, commitments: Hex[], blockNumber?: number) {
    return this.contract.readAt(blockNumber, statusSchema, 'statusOf', session, commitments);
  }

  async stateOf(session: Hex, blockNumber: number, commitments: Hex[] = []): Promise<SessionState> {
    const status = await this.status(session, commitments, blockNumber);
    if (!status) return { stage: 'unstarted', recorded: [] };
    const { gameHash, deadline, startBlock, ending } = status;
    return {
      stage: ending ? 'ended' : 'running',
      gameHash,
      told: { deadline, startBlock, endBlock: ending?.blockNumber },
      recorded: status.recorded.map((each, seat) =>
        each?.late && seat !== PROVIDER_SEAT ? undefined : each?.secret,
      ),
    };
  }

  /** The bare call, whose estimate would show a node the secrets. */
  record(session: Hex, secrets: Hex[]): Call {
    return this.contract.call('record', session, secrets);
  }

  /** One call for them all. */
  recording({ session }: { session: Hex }, owned: SeatSecret[]): Call[] {
    if (owned.length === 0) return [];
    const secrets = owned.map(({ secret }) => secret);
    return [{ ...this.record(session, secrets), standIn: this.recordingStandIn(secrets.length) }];
  }

  recordingStandIn(secretCount = 1): StandIn {
    const session = hashText('stand-in session');
    const secrets = Array.from({ length: secretCount }, (_, at) => hashText(`stand-in ${at}`));
    const { data = '0x' } = this.record(session, secrets);
    const { offset, value } = RUNNING_FOR_EVER;
    const storage = { slot: slotOf(session, offset), value };
    return { to: this.address, data, storage, newSlots: secretCount };
  }
}
