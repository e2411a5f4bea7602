import type { KeyCalls } from '#shared/ipc/keys';
import type { Calling } from '#shared/ipc/contract';

export const keyCalls: Calling<KeyCalls> = {};
