import type { Account, AccountChoice } from '../account';
import type { Encryption } from '../keys/encryption';
import type { DeletedKey, FoundKeyFolder } from '../keys/folders';
import type { ImportAnswers, ImportPreview, ImportResult, NamedFormat } from '../keys/import';
import type { Confirmation, PhraseDraft, PhraseSummary, Pin } from '../keys/phrase';
import type { VanityProgress, VanityWish } from '../keys/vanity';
import type { Address } from '../primitives';

interface NewKey {
  label: string;
  password: string;
}

interface OpenedFile {
  account: AccountChoice;
  password: string;
}

/** A key that a live stake or bond may need. */
export interface KeyInUse {
  address: Address;
  warning: string;
}

export interface KeyFileCalls {
  createIcapAccount(input: NewKey): Account & { icap: string };
  createVanityAccount(input: NewKey & { wish: VanityWish }): Account;
  vanityProgress(): VanityProgress | null;
  cancelVanity(): void;

  unlockForTime(input: OpenedFile & { seconds: number }): void;
  changeKeyPassword(input: OpenedFile & { newPassword: string }): void;
  /** Gives where it was saved; nothing if the user closed the file dialog. */
  exportKey(input: OpenedFile & { newPassword: string; encryption: Encryption }): string | null;
  keysInUse(): KeyInUse[];
  deleteKey(input: OpenedFile): void;
  recoverKey(name: string): Account;
  stopWatching(address: Address): void;

  idleLockMinutes(): number;
  setIdleLockMinutes(minutes: number): void;
  lockAllKeys(): void;
}

export interface KeyFolderView {
  path: string;
  isStandard: boolean;
  /** Not on the fallback runtime. */
  canChange: boolean;
  /** A remembered folder that the fallback runtime has left alone. */
  refused?: string | undefined;
  /** The names of the files in it that only lack an address. */
  toImport: string[];
  /** Why stored phrases or watched accounts are not shown. */
  problems: string[];
}

export interface KeyFolderCalls {
  keyFolder(): KeyFolderView;
  gethFolders(): FoundKeyFolder[];
  /** Takes only a path that `gethFolders` gives. */
  useGethFolder(path: string): void;
  chooseKeyFolder(): void;
  useStandardKeyFolder(): void;
  deletedKeys(): { keys: DeletedKey[]; phrases: PhraseSummary[] };
}

export type ImportSource =
  | { kind: 'picked' }
  | { kind: 'given'; content: string | Uint8Array }
  | { kind: 'in-key-folder'; name: string };

/** What is about to be imported. Its content stays in the main process. */
export interface StagedImport extends ImportPreview {
  ticket: string;
  fileName?: string | undefined;
}

export interface ImportCalls {
  /** Nothing if the user closed the file dialog. */
  stageImport(input: {
    source: ImportSource;
    format?: NamedFormat | undefined;
  }): StagedImport | null;
  finishImport(input: { ticket: string; answers: ImportAnswers }): ImportResult;
  discardImport(): void;
}

export interface OpenedPhrase {
  id: string;
  password: string;
}

/** What accounts are derived from: a stored phrase, or the xpub of a watched address. */
export type SeedChoice = OpenedPhrase | { watched: Address };

export interface PhraseView extends PhraseSummary {
  isBackedUp: boolean;
}

export interface PhraseCalls {
  listPhrases(): PhraseView[];
  draftPhrase(length: number): PhraseDraft;
  createPhrase(
    input: NewKey & { words: string[]; confirmation: Confirmation; passphrase: string },
  ): Account;
  /** To be written down. An xprv is a private key, and is never shown. */
  showPhrase(phrase: OpenedPhrase): { words: string[]; passphrase: string };
  phraseXpub(input: OpenedPhrase & { path?: string | undefined }): { path: string; xpub: string };
  changePhrasePassword(input: OpenedPhrase & { newPassword: string }): void;
  deletePhrase(phrase: OpenedPhrase): void;
  recoverPhrase(id: string): void;

  deriveAccounts(input: { seed: SeedChoice; paths: string[] }): (Pin & { isHere: boolean })[];
  pinDerived(input: { seed: SeedChoice; path: string }): Account;
  /** Pins the accounts that have been used on the current network. */
  discoverDerived(seed: SeedChoice): { accounts: Account[]; networkName: string };
  /** How many addresses have been looked at. */
  discoveryProgress(): number | null;
  cancelDiscovery(): void;
}

export type KeyCalls = KeyFileCalls & KeyFolderCalls & ImportCalls & PhraseCalls;
