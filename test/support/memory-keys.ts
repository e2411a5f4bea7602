import { getBytes } from 'ethers';
import { AccountManager } from '#electron/accounts/manager';
import { MemoryBackend } from '#electron/accounts/memory/memory-backend';

/** Accounts that are just this key, in memory and never locked. */
export const managerOf = (key) => new AccountManager([new MemoryBackend([getBytes(key)])]);
