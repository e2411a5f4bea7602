import type { SignerCalls } from '#shared/ipc/signer';
import type { Calling } from '#shared/ipc/contract';

export const signerCalls: Calling<SignerCalls> = {};
