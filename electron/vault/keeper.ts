import { HongbaoError } from '#shared/errors';
import type { SecretsView, StoredPassword } from '#shared/ipc/signer';
import type { Keystore } from '../accounts/keystore/keystore';
import { Emitter } from '../support/emitter';
import type { RememberedPasswords } from './remembered-passwords';
import { Vault, type VaultPlace } from './vault';

/** The app's stored passwords: its vault, open or not, and those in the keychain. */
export class VaultKeeper {
  readonly changed = new Emitter();
  #vault?: Vault | undefined;

  constructor(
    private readonly place: VaultPlace,
    private readonly keystore: Keystore,
    private readonly remembered: RememberedPasswords,
  ) {}

  /** Nothing unless it is open. */
  get vault(): Vault | undefined {
    return this.#vault;
  }

  requireVault(): Vault {
    if (this.#vault) return this.#vault;
    throw new HongbaoError('forbidden', 'Open the vault first.');
  }

  async view(): Promise<Omit<SecretsView, 'rules'>> {
    const names = await this.remembered.names();
    const inKeychain = names.filter((name) => name.startsWith('0x'));
    const inVault = (await this.#vault?.credentials.names()) ?? [];
    const closed = Vault.exists(this.place) ? 'locked' : 'absent';
    return {
      vault: this.#vault ? 'open' : closed,
      opensByItself: names.includes(this.place.seedFile),
      passwords: [
        ...inVault.map((address) => ({ address, where: 'vault' as const })),
        ...inKeychain.map((address) => ({ address, where: 'keychain' as const })),
      ],
    };
  }

  async openIfRemembered(): Promise<void> {
    const password = await this.remembered.find(this.place.seedFile);
    if (password !== undefined) this.#hold(await Vault.open(this.place, password));
  }

  /** Creates the vault if there is none. It is open afterwards even if the keychain fails. */
  async open(password: string, remember: boolean): Promise<void> {
    const { place } = this;
    const opening = Vault.exists(place)
      ? Vault.open(place, password)
      : Vault.create(place, password, this.keystore.encryption);
    this.#hold(await opening);
    if (remember) await this.remembered.remember(place.seedFile, password);
  }

  /** Also locks the keys that it may have opened, and has the keychain forget its password. */
  async lock(): Promise<void> {
    const vault = this.#vault;
    this.#hold(undefined);
    for (const address of (await vault?.credentials.names()) ?? []) this.keystore.lock({ address });
    await this.remembered.forget(this.place.seedFile);
  }

  async store({ address, where }: StoredPassword, password: string): Promise<void> {
    await this.keystore.find({ address }).withKey(password, () => undefined);
    if (where === 'keychain') await this.remembered.remember(address, password);
    else await this.requireVault().credentials.put(address, password);
    this.changed.emit();
  }

  async forget({ address, where }: StoredPassword): Promise<void> {
    if (where === 'keychain') await this.remembered.forget(address);
    else await this.requireVault().credentials.delete(address);
    this.keystore.lock({ address });
    this.changed.emit();
  }

  #hold(vault: Vault | undefined): void {
    this.#vault = vault;
    this.changed.emit();
  }
}
