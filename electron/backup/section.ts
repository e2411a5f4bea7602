export interface BackupItem {
  /** Unique in its section. It comes back from an untrusted file, so `check` must vet it too. */
  id: string;
  content: string;
  /** Stored only encrypted, under the backup's password. */
  secret: boolean;
}

/** One kind of data that travels in a backup's manifest, beside the key files. */
export interface BackupSection {
  readonly name: string;
  collect(): Promise<BackupItem[]>;
  /** Throws if the item is not valid. Every item is checked before any is restored. */
  check(item: BackupItem): void;
  /** Never overwrites: what is already here is `kept`. */
  restore(item: BackupItem): Promise<'added' | 'kept'>;
}
