import { dataSlice } from 'ethers';
import * as z from 'zod';
import artifact from '#artifacts/PacketEscrow' with { type: 'json' };
import type { Signed } from '#shared/game/message';
import type { SignedPermit } from '#shared/game/permit';
import { RULE_SETS, SEATS, termsOf, type Terms } from '#shared/game/rules';
import { addressSchema, bytes32Schema, type Address, type Hex } from '#shared/primitives';
import type { Call, ChainReader } from '../reader';
import { BoundContract, smallNumberSchema } from './bound-contract';

/** Wherever six secrets stand together, the provider's comes after the players'. */
export const PROVIDER_SEAT = 5;

/** About twice what a reveal needs. It is fixed, because estimating would show a node the secret. */
export const REVEAL_GAS = 200_000n;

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

export interface GameOnChain {
  game: EscrowGame;
  startBlock: number;
  startTransaction: Hex;
  /** Of the six secrets, those recorded by a reveal. */
  revealed: (Hex | undefined)[];
  ending?: GameEnding;
}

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

const eventSchema = z.discriminatedUnion('name', [
  z.object({ name: z.literal('Started'), game: gameSchema }),
  z.object({
    name: z.literal('Revealed'),
    seat: smallNumberSchema.pipe(z.int().max(PROVIDER_SEAT)),
    secret: word,
  }),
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

export class Escrow {
  readonly #contract: BoundContract;

  constructor(
    reader: ChainReader,
    readonly address: Address,
  ) {
    this.#contract = new BoundContract(reader, address, 'PacketEscrow', artifact.abi);
  }

  /** What these blocks show of a session. Nothing, unless its start is among them. */
  async history(
    session: Hex,
    fromBlock: number,
    toBlock: number,
  ): Promise<GameOnChain | undefined> {
    const events = await this.#contract.events(eventSchema, session, { fromBlock, toBlock });
    const revealed = Array.from<Hex | undefined>({ length: SEATS + 1 });
    let start: Omit<GameOnChain, 'revealed'> | undefined;
    let ending: GameEnding | undefined;

    for (const { event, log } of events) {
      const { blockNumber, transactionHash } = log;
      switch (event.name) {
        case 'Started':
          start = { game: event.game, startBlock: blockNumber, startTransaction: transactionHash };
          break;
        case 'Revealed':
          revealed[event.seat] = event.secret;
          break;
        case 'Settled': {
          const { payouts, secrets } = event;
          ending = { kind: 'settled', payouts, secrets, blockNumber, transactionHash };
          break;
        }
        case 'Expired': {
          const kind = event.providerWithheld ? 'provider-withheld' : 'players-withheld';
          ending = { kind, payouts: event.payouts, blockNumber, transactionHash };
          break;
        }
      }
    }
    return start && { ...start, revealed, ...(ending && { ending }) };
  }

  hasStarted(session: Hex): Promise<boolean> {
    return this.#contract.read(z.boolean(), 'hasStarted', session);
  }

  /** For the Offer's provider to send. The stakes stand in seat order. */
  start(offer: Signed<'Offer'>, stakes: Signed<'Stake'>[], permits: SignedPermit[]): Call {
    const seats = stakes.map(({ signer, fields, signature }) => {
      return { player: signer, commitment: fields.commitment, signature };
    });
    const { fields, signature } = offer;
    return this.#contract.call('start', fields, signature, seats, permits.map(permitToAbi));
  }

  /** Takes all six secrets. */
  settle(game: EscrowGame, secrets: Hex[]): Call {
    return this.#contract.call('settle', gameToAbi(game), secrets);
  }

  /** Harmless if the secret is already on record. */
  reveal(game: EscrowGame, seat: number, secret: Hex): Call {
    const call = this.#contract.call('reveal', gameToAbi(game), seat, secret);
    return { ...call, gasLimit: REVEAL_GAS };
  }

  expire(game: EscrowGame): Call {
    return this.#contract.call('expire', gameToAbi(game));
  }
}
