export type KeyCalls = object;
