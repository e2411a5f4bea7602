/** An open line to a Ledger. */
export interface Channel {
  /** The reply ends with its status word. Rejects when the line is broken. */
  exchange(command: Buffer): Promise<Buffer>;
  /** Also ends an exchange that is under way. */
  close(): Promise<void>;
}

/** The way to one Ledger. */
export interface Link {
  readonly id: string;
  readonly model: string;
  /** Whether other programs may be talking to it too, so that it must be left alone when idle. */
  readonly shared: boolean;
  open(): Promise<Channel>;
}

export interface LinkWatcher {
  /** Resolves after the first look, and rejects if looking is impossible. */
  start(onChange: () => void): Promise<void>;
  links(): Link[];
  stop(): void;
}
