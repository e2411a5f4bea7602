import { hasCode } from '#shared/errors';
import type { Deployment, Network } from '#shared/network';
import type { Address } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { authenticate, escrowMadeBy } from '../chain/contracts/deployment';
import type { PaymentLists } from './lists';

/** How many of an account's latest transactions are searched for a deployment. */
const RECENT_NONCES = 16;

/** The game's contracts that the user has to do with, on each network. */
export class Deployments {
  readonly #genuine = new Map<string, Deployment>();
  readonly #searchedTo = new Map<string, number>();

  constructor(
    private readonly saved: PaymentLists['escrows'],
    /** Escrows that other parts of the wallet know of. They come first. */
    private readonly leads: (chain: Chain) => Promise<Address[]>,
  ) {}

  async remember({ id }: Pick<Network, 'id'>, escrow: Address): Promise<void> {
    await this.saved.add({ networkId: id, address: escrow });
  }

  async on(chain: Chain): Promise<Deployment[]> {
    const saved = (await this.saved.all()).filter((each) => each.networkId === chain.network.id);
    const escrows = new Set([...(await this.leads(chain)), ...saved.map(({ address }) => address)]);
    const found = await Promise.all([...escrows].map((escrow) => this.#prove(chain, escrow)));
    return found.filter((deployment) => deployment !== undefined);
  }

  /** Finds what an account deployed, from whichever program: the addresses follow from the nonce. */
  async searchDeployedBy(chain: Chain, account: Address): Promise<void> {
    const key = chain.network.id + account;
    const next = await chain.nonce(account, 'latest');
    const first = Math.max(this.#searchedTo.get(key) ?? 0, next - RECENT_NONCES);
    const nonces = Array.from({ length: next - first }, (_, offset) => first + offset);
    await Promise.all(
      nonces.map(async (nonce) => {
        const escrow = await escrowMadeBy(chain, account, nonce);
        if (escrow) await this.remember(chain.network, escrow);
      }),
    );
    this.#searchedTo.set(key, next);
  }

  async #prove(chain: Chain, escrow: Address): Promise<Deployment | undefined> {
    const key = chain.network.id + escrow;
    try {
      const deployment = this.#genuine.get(key) ?? (await authenticate(chain, escrow));
      this.#genuine.set(key, deployment);
      return deployment;
    } catch (error) {
      if (hasCode(error, 'untrusted-contract')) return undefined;
      throw error;
    }
  }
}
