export const MAX_BODY_BYTES = 5 * 2 ** 20;
export const MAX_DEPTH = 64;
export const MAX_JSON_VALUES = 100_000;
export const MAX_BATCH = 1000;
export const MAX_REPLY_BYTES = 32 * 2 ** 20;
/** For calldata and messages, which a person has to be shown. */
export const MAX_DATA_BYTES = 512 * 1024;
export const MAX_CONNECTIONS = 256;
/** Requests that are being decided at one time, by rules or by the user. */
export const MAX_WAITING = 32;
export const CALLS_PER_SECOND = 500;
export const CALL_BURST = 2000;
export const DEFAULT_TIMEOUT_MS = 120_000;
