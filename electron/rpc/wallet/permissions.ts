import type { Caller } from '#shared/caller';
import type { Address } from '#shared/primitives';
import { Emitter } from '../../support/emitter';

/** Programs that are not browsers send no origin, and cannot be told apart. */
const originOf = ({ origin }: Caller) => origin ?? null;

/** The accounts that each site has been shown. They last until the signer stops. */
export class Permissions {
  readonly changed = new Emitter();
  readonly #granted = new Map<string | null, Address[]>();

  all() {
    return [...this.#granted].map(([origin, accounts]) => ({ origin, accounts }));
  }

  of(caller: Caller): Address[] | undefined {
    return this.#granted.get(originOf(caller));
  }

  grant(caller: Caller, accounts: Address[]): void {
    if (accounts.length === 0) return;
    this.#granted.set(originOf(caller), accounts);
    this.changed.emit();
  }

  revoke(origin: string | null): void {
    if (this.#granted.delete(origin)) this.changed.emit();
  }
}
