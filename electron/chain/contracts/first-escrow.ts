import { ZeroHash, dataSlice, getBytes, id as hashText } from 'ethers';
import { MAX_AMOUNT, MAX_FEE_BPS, SEATS } from '#shared/game/rules';
import { commitmentTo } from '#shared/game/settlement';
import type { Hex } from '#shared/primitives';
import type { Call, StandIn } from '../reader';
import { Escrow, hashOfGame, slotOf } from './escrow';
import type { EscrowGame, SeatSecret, SecretKeeping, SessionState } from './escrow';

const ENDED = 1n;
/** Its `Record`: the game's hash, a byte for each secret that is there, and the secrets. */
const SLOTS = { gameHash: 0, revealed: 1, secrets: 2 };

/** It has no view of its records, but its code is pinned, and with that their place in storage. */
export class FirstEscrow extends Escrow implements SecretKeeping {
  readonly version = 1;

  async stateOf(session: Hex, blockNumber: number, commitments: Hex[] = []): Promise<SessionState> {
    const stored = (offset: number) =>
      this.reader.storage(this.address, slotOf(session, offset), blockNumber);
    const gameHash = await stored(SLOTS.gameHash);
    if (gameHash === ZeroHash) return { stage: 'unstarted', recorded: [] };

    const flags = commitments.length > 0 ? getBytes(await stored(SLOTS.revealed)).reverse() : [];
    const seats = [...flags.keys()].filter((seat) => flags[seat]);
    const secrets = await Promise.all(seats.map((seat) => stored(SLOTS.secrets + seat)));
    // It keeps secrets by seat, so one that two seats share may be on record for only one of them.
    const isWholeGame = commitments.length > SEATS;
    const recorded = commitments.map((commitment, seat) =>
      secrets.find(
        (secret, at) => commitmentTo(secret) === commitment && (!isWholeGame || seats[at] === seat),
      ),
    );
    return BigInt(gameHash) === ENDED
      ? { stage: 'ended', recorded }
      : { stage: 'running', gameHash, recorded };
  }

  /** One call for each. It can record nothing of a game that is not known whole. */
  recording({ game }: { game?: EscrowGame | undefined }, secrets: SeatSecret[]): Call[] {
    if (!game) return [];
    const standIn = this.recordingStandIn();
    return secrets.map(({ seat, secret }) => ({ ...this.reveal(game, seat, secret), standIn }));
  }

  /** The first reveal of a made-up game, which is the dearest. Rollups cannot compress its bytes. */
  recordingStandIn(): StandIn {
    const secrets = Array.from({ length: SEATS }, (_, seat) => hashText(`stand-in ${seat}`));
    const [secret = ZeroHash] = secrets;
    const game: EscrowGame = {
      session: hashText('stand-in session'),
      provider: this.address,
      terms: { amount: MAX_AMOUNT, rules: 'fair', feeBps: MAX_FEE_BPS },
      players: secrets.map((each) => dataSlice(hashText(each), 12)),
      commitments: secrets.map(commitmentTo),
      providerCommitment: hashText('stand-in provider'),
      deadline: 2n ** 63n - 1n,
    };
    const { data = '0x' } = this.reveal(game, 0, secret);
    const storage = { slot: slotOf(game.session, SLOTS.gameHash), value: hashOfGame(game) };
    return { to: this.address, data, storage, newSlots: 2 };
  }
}
