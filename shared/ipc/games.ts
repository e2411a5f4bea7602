import type { AccountChoice } from '../account';
import type { Terms } from '../game/rules';
import type { Verdict } from '../game/verdict';
import type {
  GameAction,
  GameView,
  GuardView,
  HistoryPage,
  LobbyView,
  Readiness,
} from '../game/view';
import type { Address, Hex } from '../primitives';

/** With what to call those of its parties that have a name. */
export type NamedGame = GameView & {
  names: Record<Address, string>;
  /** The host's words on the packet, for a game at the party that the user is at. */
  greeting?: string | undefined;
};

export interface OnChainCheck {
  verdict: Verdict;
  /** Whether the contract said exactly what Hongbao's own verifier says. */
  agrees: boolean;
  verifier: Address;
  networkName: string;
}

export interface InviteOutcome {
  /** The invite is for this known chain, which has to be added first. Nothing has changed. */
  missingChain?: bigint;
}

export interface GameCalls {
  /** The URLs of the hosts that the user has on the current network. */
  listHosts(): string[];
  /** Checks an invite, remembers its host, and switches to its network. */
  acceptInvite(link: string): InviteOutcome;
  forgetHost(hostUrl: string): void;
  lobby(hostUrl: string): LobbyView;
  readiness(input: { hostUrl: string; account: AccountChoice }): Readiness;
  /** Resolves to the game's id, once its Stake is approved. */
  joinTable(input: {
    hostUrl: string;
    table: { session: Hex; terms: Terms };
    account: AccountChoice;
    budget: bigint;
  }): string;

  liveGames(): GameView[];
  game(id: string): NamedGame;
  /** With a `payer`, that account is asked for the gas, whatever the guard could do. */
  actInGame(input: { id: string; action: GameAction; payer?: AccountChoice | undefined }): void;
  openPacket(id: string): void;
  history(page: { offset: number; limit: number }): HistoryPage;
  verifyOnChain(id: string): OnChainCheck;
  /** The path it was saved at; null if the user changed their mind. */
  exportTranscript(id: string): string | null;
  importTranscript(): { id: string; isNew: boolean } | null;

  /** These four are about the current network. */
  guard(): GuardView;
  fundGuard(input: { account: AccountChoice; amount: bigint }): void;
  /** It is not offered gas there again. */
  declineGuard(): void;
  /** Gives how much came back. */
  emptyGuard(to: Address): bigint;

  lossLimit(): { limit: bigint | undefined; used: bigint };
  setLossLimit(limit: bigint | undefined): void;
}
