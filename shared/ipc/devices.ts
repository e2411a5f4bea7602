export type DeviceCalls = object;
