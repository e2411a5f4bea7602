import { Keystore, type KeystoreOptions } from '../accounts/keystore/keystore';
import { Labels } from '../accounts/labels';
import { AccountManager } from '../accounts/manager';
import type { Backend } from '../accounts/wallet';

export interface KeyServiceOptions extends KeystoreOptions {
  extraBackends?: Backend[] | undefined;
}

/** Everything that holds accounts. The caller starts and stops `manager`. */
export function createKeyServices(options: KeyServiceOptions) {
  const keystore = new Keystore(options);
  const labels = new Labels(options.dataFolder);
  const manager = new AccountManager([keystore, ...(options.extraBackends ?? [])]);
  return { keystore, labels, manager };
}

export type KeyServices = ReturnType<typeof createKeyServices>;
