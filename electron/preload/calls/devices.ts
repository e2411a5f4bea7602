import type { DeviceCalls } from '#shared/ipc/devices';
import type { Calling } from '#shared/ipc/contract';

export const deviceCalls: Calling<DeviceCalls> = {};
