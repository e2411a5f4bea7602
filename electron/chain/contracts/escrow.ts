import { Interface, ZeroHash, concat, dataSlice, getBytes, keccak256, toBeHex } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketEscrow' with { type: 'json' };
import type { Signed } from '#shared/game/message';
import type { SignedPermit } from '#shared/game/permit';
import { RULE_SETS, SEATS, termsOf, type Terms } from '#shared/game/rules';
import { addressSchema, bytes32Schema, type Address, type Hex } from '#shared/primitives';
import type { Call, ChainLog, ChainReader, LogFilter, StandIn } from '../reader';
import { BoundContract } from './bound-contract';

/** Wherever six secrets stand together, the provider's comes after the players'. */
export const PROVIDER_SEAT = 5;

/** The selector of `start`. */
export const START =
  Interface.from(artifact.abi.filter(({ name }) => name === 'start')).getFunction('start')
    ?.selector ?? '';

/** A started game. The escrow keeps only its hash, so every later call passes it back in. */
export interface EscrowGame {
  session: Hex;
  provider: Address;
  terms: Terms;
  players: Address[];
  /** The five players'. */
  commitments: Hex[];
  providerCommitment: Hex;
  /** The last block time at which a secret can be recorded. */
  deadline: bigint;
}

export interface GameEnding {
  kind: 'settled' | 'provider-withheld' | 'players-withheld';
  payouts: bigint[];
  /** All six, when settled. */
  secrets?: Hex[];
  transactionHash: Hex;
  blockNumber: number;
}

/** One session at one block. */
export interface SessionState {
  stage: 'unstarted' | 'running' | 'ended';
  /** It proves every field of the game. The first escrow forgets it at the end. */
  gameHash?: Hex;
  /** Only the second escrow tells these. On Arbitrum the blocks are the parent chain's. */
  told?: { deadline: bigint; startBlock: number; endBlock?: number | undefined };
  /** For each commitment that was asked about, its secret, if that is on record and counts. */
  recorded: (Hex | undefined)[];
}

export interface SeatSecret {
  seat: number;
  secret: Hex;
}

/** Where the two escrows differ. */
export interface SecretKeeping {
  /** `commitments` are a game's six, or some of its players'. */
  stateOf(session: Hex, blockNumber: number, commitments?: Hex[]): Promise<SessionState>;
  /** The calls that put these secrets on record. Harmless for any that are there already. */
  recording(of: { session: Hex; game?: EscrowGame | undefined }, secrets: SeatSecret[]): Call[];
  /** Costs what one of those calls would, for this many secrets. */
  recordingStandIn(secretCount?: number): StandIn;
}

/** Both escrows keep their sessions in a mapping at slot 0. */
export function slotOf(session: Hex, offset: number): Hex {
  return toBeHex(
    (BigInt(keccak256(concat([session, ZeroHash]))) + BigInt(offset)) % 2n ** 256n,
    32,
  );
}

/** As the contract's `abi.encode` lays it out: every field is one word. */
function wordsOf({ session, provider, terms, deadline, ...seats }: EscrowGame): Uint8Array {
  const { amount, rules, feeBps } = terms;
  const head = [session, provider, amount, RULE_SETS.indexOf(rules), feeBps, deadline];
  const fields = [...head, ...seats.players, ...seats.commitments, seats.providerCommitment];
  return getBytes(concat(fields.map((field) => toBeHex(field, 32))));
}
const DEADLINE_OFFSET = 5 * 32;

/** The game with this hash, if it is `game` with a deadline in that range. The latest come first. */
export function gameWithHash(
  gameHash: Hex,
  game: Omit<EscrowGame, 'deadline'>,
  deadlines: { earliest: bigint; latest: bigint },
): EscrowGame | undefined {
  const words = wordsOf({ ...game, deadline: 0n });
  for (let deadline = deadlines.latest; deadline >= deadlines.earliest; deadline--) {
    words.set(getBytes(toBeHex(deadline, 32)), DEADLINE_OFFSET);
    if (keccak256(words) === gameHash) return { ...game, deadline };
  }
  return undefined;
}

export const hashOfGame = (game: EscrowGame): Hex => keccak256(wordsOf(game));

const termsSchema = z
  .object({ amount: z.bigint(), rules: z.bigint(), feeBps: z.bigint() })
  .transform((terms, context) => {
    const known = termsOf(terms);
    if (!known) context.addIssue('the terms are out of range');
    return known ?? z.NEVER;
  });

const word = bytes32Schema;

const gameSchema = z
  .object({
    session: word,
    provider: addressSchema,
    terms: termsSchema,
    deadline: z.bigint(),
    players: z.array(addressSchema),
    commitments: z.tuple([word, word, word, word, word, word]),
  })
  .transform(({ commitments, ...game }): EscrowGame => ({
    ...game,
    commitments: commitments.slice(0, SEATS),
    providerCommitment: commitments[PROVIDER_SEAT],
  }));

const payouts = z.array(z.bigint());

const endingSchema = z.discriminatedUnion('name', [
  z.object({ name: z.literal('Settled'), secrets: z.array(word), payouts }),
  z.object({ name: z.literal('Expired'), providerWithheld: z.boolean(), payouts }),
]);

function gameToAbi({ terms, commitments, providerCommitment, ...game }: EscrowGame) {
  return {
    ...game,
    terms: { ...terms, rules: RULE_SETS.indexOf(terms.rules) },
    commitments: [...commitments, providerCommitment],
  };
}

/** Split without being judged: a bad permit is the escrow's to ignore. */
function permitToAbi({ owner, value, deadline, signature }: SignedPermit) {
  const [r, s] = [dataSlice(signature, 0, 32), dataSlice(signature, 32, 64)];
  return { owner, value, deadline, r, s, v: dataSlice(signature, 64) };
}

/** What both escrows do alike. */
export class Escrow {
  protected readonly contract: BoundContract;

  constructor(
    protected readonly reader: ChainReader,
    readonly address: Address,
  ) {
    this.contract = new BoundContract(reader, address, 'PacketEscrow', artifact.abi);
  }

  hasStarted(session: Hex, blockNumber?: number): Promise<boolean> {
    return this.contract.readAt(blockNumber, z.boolean(), 'hasStarted', session);
  }

  startFilter(session: Hex): LogFilter {
    return this.contract.filter(['Started'], session);
  }

  endFilter(session: Hex): LogFilter {
    return this.contract.filter(['Settled', 'Expired'], session);
  }

  gameIn(startLog: ChainLog): EscrowGame {
    return this.contract.event(z.object({ game: gameSchema }), startLog).game;
  }

  endingIn(endLog: ChainLog): GameEnding {
    const { blockNumber, transactionHash } = endLog;
    const event = this.contract.event(endingSchema, endLog);
    const paid = { payouts: event.payouts, blockNumber, transactionHash };
    if (event.name === 'Settled') return { ...paid, kind: 'settled', secrets: event.secrets };
    return { ...paid, kind: event.providerWithheld ? 'provider-withheld' : 'players-withheld' };
  }

  /** For the Offer's provider to send. The stakes stand in seat order. */
  start(offer: Signed<'Offer'>, stakes: Signed<'Stake'>[], permits: SignedPermit[]): Call {
    const seats = stakes.map(({ signer, fields, signature }) => {
      return { player: signer, commitment: fields.commitment, signature };
    });
    const { fields, signature } = offer;
    return this.contract.call('start', fields, signature, seats, permits.map(permitToAbi));
  }

  /** Takes all six secrets. */
  settle(game: EscrowGame, secrets: Hex[]): Call {
    return this.contract.call('settle', gameToAbi(game), secrets);
  }

  /** The bare call, whose estimate would show a node the secret. See `SecretKeeping.recording`. */
  reveal(game: EscrowGame, seat: number, secret: Hex): Call {
    return this.contract.call('reveal', gameToAbi(game), seat, secret);
  }

  expire(game: EscrowGame): Call {
    return this.contract.call('expire', gameToAbi(game));
  }
}
