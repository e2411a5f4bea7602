/** What a transaction would do, found by running it on this computer. */
export type Preview = { kind: 'unavailable'; reason: string };
