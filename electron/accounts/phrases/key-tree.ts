import { pbkdf2 } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { promisify } from 'node:util';
import { HDNodeWallet, ZeroAddress, getBytes, type HDNodeVoidWallet } from 'ethers';
import { DEFAULT_PATH, parsePath } from '#shared/derivation-path';
import { HongbaoError } from '#shared/errors';
import { MAX_PATHS_AT_ONCE, type Pin, type Seed } from '#shared/keys/phrase';
import type { Address } from '#shared/primitives';
import { discoverUsedAccounts } from '../discovery';
import { wiping } from '../keystore/kdf';
import { requirePrivateKey, type PrivateKey } from '../keystore/private-key';
import type { UsageCheck } from '../wallet';

type Node = HDNodeWallet | HDNodeVoidWallet;

const HARDENED = 2 ** 31;
const STANDARD_LEVELS = DEFAULT_PATH.split('/');
const ACCOUNT_DEPTH = STANDARD_LEVELS.length - 1;

function parseNode(text: string): Node | undefined {
  try {
    const node = HDNodeWallet.fromExtendedKey(text);
    // ethers does not verify the checksum, so a typo would quietly give other accounts.
    return node.extendedKey === text ? node : undefined;
  } catch {
    return undefined;
  }
}

/** The BIP-32 keys below one node. Paths are always whole, from `m`. */
export class KeyTree {
  /** Where the node sits. An extended key tells only its last level; the rest is assumed standard. */
  readonly path: string;
  readonly #nodes = new Map<string, Node>();

  private constructor(private readonly root: Node) {
    const { depth, index } = root;
    const own = index >= HARDENED ? `${index - HARDENED}'` : `${index}`;
    const above = STANDARD_LEVELS.slice(0, Math.min(depth, ACCOUNT_DEPTH));
    this.path = depth === 0 ? 'm' : [...above, own].join('/');
    this.#nodes.set(this.path, root);
  }

  static fromExtendedKey(text: string): KeyTree {
    const node = parseNode(text);
    if (node) return new KeyTree(node);
    throw new HongbaoError('damaged', 'The extended key is damaged: its checksum is wrong.');
  }

  static async fromSeed(seed: Seed): Promise<KeyTree> {
    if (seed.kind === 'xprv') return KeyTree.fromExtendedKey(seed.xprv);
    // BIP-39's own step, which ethers would run on the main thread.
    const salt = `mnemonic${seed.passphrase}`.normalize('NFKD');
    const bytes = await promisify(pbkdf2)(seed.phrase.normalize('NFKD'), salt, 2048, 64, 'sha512');
    return wiping(bytes, () => new KeyTree(HDNodeWallet.fromSeed(bytes)));
  }

  get isMaster(): boolean {
    return this.root.depth === 0;
  }

  /** Whether the node is itself an account. */
  get isLeaf(): boolean {
    return this.root.depth >= ACCOUNT_DEPTH;
  }

  /** The first standard account below the node, or else the node itself. */
  get firstPath(): string {
    const path = [this.path, ...STANDARD_LEVELS.slice(this.root.depth + 1)].join('/');
    return this.#reaches(path) ? path : this.path;
  }

  /** A path as typed, in its canonical spelling, if it can be derived from here. */
  resolve(typed = this.firstPath): string {
    const path = typed.trim() === 'm' ? 'm' : parsePath(typed);
    if (this.#reaches(path)) return path;
    const levels = this.root instanceof HDNodeWallet ? 'paths' : 'unhardened paths';
    const message = `This extended key gives only the ${levels} below ${this.path}.`;
    throw new HongbaoError('invalid-input', message);
  }

  addressAt(path: string): Address {
    return this.#nodeAt(this.resolve(path)).address;
  }

  keyAt(path: string): PrivateKey {
    const node = this.#nodeAt(this.resolve(path));
    if (node instanceof HDNodeWallet) return requirePrivateKey(getBytes(node.privateKey));
    throw new HongbaoError('unsupported', 'An extended public key holds no private keys.');
  }

  xpubAt(path: string): string {
    const node = this.#nodeAt(this.resolve(path));
    return (node instanceof HDNodeWallet ? node.neuter() : node).extendedKey;
  }

  async preview(paths: string[]): Promise<Pin[]> {
    if (paths.length > MAX_PATHS_AT_ONCE) {
      throw new HongbaoError('limit-exceeded', `The limit is ${MAX_PATHS_AT_ONCE} paths at once.`);
    }
    const pins: Pin[] = [];
    for (const path of paths.map((typed) => this.resolve(typed))) {
      pins.push({ path, address: await this.#addressInTurn(path) });
    }
    return pins;
  }

  /** The used accounts, on as much of the three schemes as lies below the node. */
  discover(isUsed: UsageCheck, signal?: AbortSignal): Promise<Pin[]> {
    return discoverUsedAccounts(
      async (path) => (this.#reaches(path) ? this.#addressInTurn(path) : ZeroAddress),
      async (address) => address !== ZeroAddress && isUsed(address),
      signal,
    );
  }

  /** Each takes milliseconds, so a run of them must not hold the event loop. */
  async #addressInTurn(path: string): Promise<Address> {
    await nextTurn();
    return this.addressAt(path);
  }

  #reaches(path: string): boolean {
    if (!`${path}/`.startsWith(`${this.path}/`)) return false;
    return this.root instanceof HDNodeWallet || !path.slice(this.path.length).includes("'");
  }

  #nodeAt(path: string): Node {
    const cut = path.lastIndexOf('/');
    const node =
      this.#nodes.get(path) ?? this.#nodeAt(path.slice(0, cut)).derivePath(path.slice(cut + 1));
    this.#nodes.set(path, node);
    return node;
  }
}
