import { PKT, formatAmount } from '#shared/amount';
import { coinOf } from '#shared/known-networks';
import { withoutNode } from '#shared/network';
import { STAKES_IN_A_GIFT } from '#shared/party/rules';
import type { Address } from '#shared/primitives';
import { counted } from '#shared/text';
import { smaller } from '../../sending/gas';
import { requireYes } from '../../signing/approver';
import { money, party, text } from '../../signing/describe/facts';
import { Queue } from '../../support/queue';
import { Costs } from './costs';
import type { Gifts, Member } from './record';
import type { Room } from './room';
import { topUp, type Patron, type Premises } from './set-up';

export interface WelcomeTools extends Premises {
  patron: Patron;
  contacts(): Promise<Record<Address, string>>;
  /** What the party's summary approved, less what has been given. */
  gifts(): Gifts;
  noteGifts(gifts: Gifts): Promise<void>;
}

/** Lets guests in, each with chips and with gas for their guard. */
export class Welcomes {
  readonly #turns = new Queue();

  constructor(
    private readonly room: Room,
    private readonly tools: WelcomeTools,
  ) {}

  /** With one approval for them all, unless it is play money. */
  admit(addresses: Address[], { alwaysAsk = false } = {}): Promise<void> {
    const asked = [...new Set(addresses)].map((address) => this.room.member(address));
    return this.#turns.run(async () => {
      // A second click, or a no in the meantime, is no reason for a gift.
      const guests = asked.filter((guest) => this.room.standingOf(guest) === guest.standing);
      if (guests.length === 0) return;
      const { house, patron } = this.tools;
      const costs = await this.#costs();
      const gas = costs?.guardGas ?? this.tools.gifts().gasEach;
      if (costs || alwaysAsk) await this.#ask(guests, gas);
      if (costs) await topUp(house, patron, costs.welcoming(guests.length) + costs.playing(1));
      await Promise.all(guests.map((guest) => this.#give(guest, gas)));
    });
  }

  /** Asks nobody, and so gives no more than the summary had approved. Says whether there was a gift. */
  admitUnasked(address: Address): Promise<boolean> {
    return this.#turns.run(async () => {
      const guest = this.room.member(address);
      if (guest.standing !== 'at-door') return true;
      const { left, gasEach } = this.tools.gifts();
      if (left <= 0) {
        this.room.letIn(guest);
        return false;
      }
      const costs = await this.#costs();
      // The gas that a game needs, to save its bond, is not given away.
      const spare = costs ? (await this.tools.house.coins()) - costs.playing(1) : gasEach;
      // Counted first, so that no crash or failure can lead to more.
      await this.tools.noteGifts({ left: left - 1, gasEach });
      await this.#give(guest, smaller(gasEach, spare));
      return true;
    });
  }

  get #chips(): bigint {
    return this.room.about.stake * STAKES_IN_A_GIFT;
  }

  async #costs(): Promise<Costs | undefined> {
    const { house, deployment } = this.tools;
    const { chain } = house.tools;
    return chain.network.playMoney ? undefined : Costs.on(chain, house.address, deployment);
  }

  async #ask(guests: Member[], gas: bigint): Promise<void> {
    const { chain, signal } = this.tools.house.tools;
    const contacts = await this.tools.contacts();
    await requireYes(this.tools.patron.approver, signal, {
      title: `Let in ${counted(guests.length, 'guest')}`,
      summary:
        'Each gets chips to play with, and a little gas for the key that guards their stakes. ' +
        'Anyone who has the link can give any name and address.',
      network: withoutNode(chain.network),
      facts: [
        ...guests.map(({ address, name }) =>
          party('Guest', address, contacts[address] ?? `“${name}”`),
        ),
        money('Chips for each', this.#chips, PKT),
        text('Gas for each', formatAmount(gas, coinOf(chain.network), 6)),
      ],
      warnings: [],
      signedFields: [],
      approveLabel: 'Let them in',
    });
  }

  async #give(guest: Member, gas: bigint): Promise<void> {
    const { house, deployment } = this.tools;
    await house.give(deployment, guest, { pkt: this.#chips, gas });
    this.room.letIn(guest);
  }
}
