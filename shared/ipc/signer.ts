export type SignerCalls = object;
