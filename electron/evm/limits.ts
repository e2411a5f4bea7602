/** The most that one transaction may use under Osaka. No chain has a lower limit but its block’s. */
export const TRANSACTION_GAS_CAP = 2n ** 24n;

export interface Limits {
  /** For the whole job, waiting for the node included. */
  seconds: number;
  heapMiB: number;
  requests: number;
  /** The gas limit of any one transaction. It also bounds the EVM's own memory. */
  gas: bigint;
  frames: number;
  /** The input and output of all frames together. */
  frameMiB: number;
}

/** Someone is waiting at a prompt. */
export const PREVIEW_LIMITS: Limits = {
  seconds: 10,
  heapMiB: 512,
  requests: 1500,
  gas: 100_000_000n,
  frames: 5000,
  frameMiB: 16,
};

/** A stake may depend on the answer, so a slow node gets longer. */
export const ESTIMATE_LIMITS: Limits = { ...PREVIEW_LIMITS, seconds: 60 };

export const COMMAND_LIMITS: Limits = {
  seconds: 600,
  heapMiB: 2048,
  requests: 100_000,
  gas: 1_000_000_000n,
  frames: 100_000,
  frameMiB: 64,
};
