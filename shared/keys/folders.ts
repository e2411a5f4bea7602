import type { Address } from '../primitives';

/** Another program's key folder, which can be used in place. */
export interface FoundKeyFolder {
  path: string;
  keyFiles: number;
}

export interface DeletedKey {
  /** What `recover` takes. */
  name: string;
  address: Address;
  path: string;
  deletedAt: string;
}
