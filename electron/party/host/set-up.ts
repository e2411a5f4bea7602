import { randomBytes, randomInt } from 'node:crypto';
import { hexlify, toQuantity } from 'ethers';
import * as z from 'zod';
import type { AccountChoice } from '#shared/account';
import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { SEATS } from '#shared/game/rules';
import { coinOf } from '#shared/known-networks';
import { withoutNode, type Deployment } from '#shared/network';
import { MAX_BOTS, MAX_GUESTS, PLAY_CHAIN_IDS, STAKES_IN_A_GIFT } from '#shared/party/rules';
import type { Address } from '#shared/primitives';
import { counted } from '#shared/text';
import type { Chain } from '../../chain/chain';
import { deploymentBy } from '../../chain/contracts/deployment';
import { Token } from '../../chain/contracts/token';
import { authenticateOn } from '../../chain/genuine';
import { sendCoin } from '../../sending/coin-payment';
import { priceCall } from '../../sending/pricing';
import type { Sender } from '../../sending/sender';
import { requireYes, type Approver } from '../../signing/approver';
import { money, prominent, text } from '../../signing/describe/facts';
import { Costs, PEOPLE_PLANNED } from './costs';
import { House, type HouseTools } from './house';
import { Houses } from './houses';
import type { Gifts } from './record';

const PLAY_COINS = 10n ** 24n;
const TO_HOUSE =
  'This goes to the account that Hongbao keeps for your parties. You can take back what is left of it.';

/** The user, as the one who pays for a party. */
export interface Patron {
  sender: Sender;
  approver: Approver;
  account: AccountChoice;
}

export interface Premises {
  house: House;
  deployment: Deployment;
}

export const freshPlayChainId = () =>
  PLAY_CHAIN_IDS.first + BigInt(randomInt(PLAY_CHAIN_IDS.count));

export async function setUpForPlay(tools: HouseTools): Promise<Premises> {
  const house = new House(hexlify(randomBytes(32)), tools);
  await tools.chain.node.request(
    'anvil_setBalance',
    [house.address, toQuantity(PLAY_COINS)],
    z.unknown(),
  );
  const deployment = await house.deploy();
  await house.allowEscrow(deployment);
  return { house, deployment };
}

/** Nothing if there is no contract there, as after a deployment that never went out. */
export async function deploymentAt(chain: Chain, escrow: Address | undefined) {
  if (!escrow || (await chain.code(escrow)) === '0x') return undefined;
  return authenticateOn(chain, escrow);
}

/** Has the user pay the hosting account up to this balance, if it holds less. */
export async function topUp(
  house: House,
  { sender, account }: Patron,
  balance: bigint,
): Promise<void> {
  const { chain, signal } = house.tools;
  const lacking = balance - (await house.coins());
  if (lacking > 0n)
    await sendCoin(
      sender,
      chain,
      { to: house.address, amount: lacking },
      { account, signal, warnings: [TO_HOUSE] },
    );
}

async function putInChips(
  house: House,
  { sender, account }: Patron,
  token: Address,
  amount: bigint,
) {
  const { chain, signal } = house.tools;
  const call = new Token(chain, token).transfer(house.address, amount);
  const purpose = {
    kind: 'payment',
    to: house.address,
    amount,
    currency: PKT,
    token,
    isEverything: false,
  } as const;
  const draft = async () => ({ call, purpose, ...(await priceCall(chain, account.address, call)) });
  const { id } = await sender.sendDraft(chain, draft, { account, signal, warnings: [TO_HOUSE] });
  await sender.outbox.confirmed(chain, id, signal);
}

/** Tells the user what a party on a real network will cost, and with their yes makes all that it needs. */
export async function setUpOnNetwork(
  tools: HouseTools,
  houses: Houses,
  patron: Patron,
  plan: { stake: bigint; games: number },
): Promise<Premises & { gifts: Gifts }> {
  const { chain, signal } = tools;
  const { account } = patron;
  const {
    stored,
    house,
    deployment: reused,
    lacksPkt,
  } = await choose(tools, houses, account, plan.stake);
  const costs = await Costs.on(chain, account.address, reused);
  const total = costs.setUp + costs.welcoming(PEOPLE_PLANNED) + costs.playing(plan.games);
  const [left, held] = await Promise.all([house.coins(), chain.balance(account.address)]);
  const toPay = total > left ? total - left : 0n;
  const coin = coinOf(chain.network);
  if (toPay > held) {
    const message = `This party needs ${formatAmount(toPay, coin, 6)} for gas, but the account has ${formatAmount(held, coin, 6)}.`;
    throw new HongbaoError('insufficient-funds', message);
  }

  const most = (amount: bigint) => `up to ${formatAmount(amount, coin, 6)}`;
  await requireYes(patron.approver, signal, {
    title: `Host a party on ${chain.network.name}`,
    summary:
      'Hongbao runs the games from an account of its own, which has no password and pays all the ' +
      'gas without asking. You put in what is shown here, and can take back what is not used. ' +
      'PKT are your party’s own chips.',
    network: withoutNode(chain.network),
    facts: [
      money('Stake', plan.stake, PKT),
      money('Chips for each player', plan.stake * STAKES_IN_A_GIFT, PKT),
      text(reused ? 'Setting up' : 'Setting up the game, once', most(costs.setUp)),
      text(`Welcoming ${counted(PEOPLE_PLANNED, 'player')}`, most(costs.welcoming(PEOPLE_PLANNED))),
      text(`Running ${counted(plan.games, 'game')}`, most(costs.playing(plan.games))),
      ...(left > 0n ? [text('Left from last time', formatAmount(left, coin, 6))] : []),
      ...(lacksPkt > 0n ? [money('Chips that you put in', lacksPkt, PKT)] : []),
      prominent(text('You pay now', formatAmount(toPay, coin, 6))),
    ],
    warnings: [
      `Keep Hongbao running during a game. If it stays off for an hour, each player can claim ${formatAmount(plan.stake, PKT)} of the party’s chips.`,
    ],
    signedFields: [],
    approveLabel: 'Host the party',
  });

  await houses.add(stored);
  await topUp(house, patron, total);
  if (reused && lacksPkt > 0n) await putInChips(house, patron, reused.token, lacksPkt);
  // Noted beforehand, so that a crash cannot lose contracts that have been paid for.
  const planned =
    reused ?? deploymentBy(house.address, await chain.nonce(house.address, 'pending'));
  await houses.setEscrow(house.seed, planned.escrow);
  const deployment = reused ?? (await house.deploy());
  await houses.setEscrow(house.seed, deployment.escrow);
  await house.allowEscrow(deployment);
  return { house, deployment, gifts: { left: PEOPLE_PLANNED, gasEach: costs.guardGas } };
}

/** Last time's accounts and contracts, unless their chips were taken back and are gone. */
async function choose(
  tools: HouseTools,
  houses: Houses,
  { address }: AccountChoice,
  stake: bigint,
) {
  const { chain } = tools;
  const { chainId } = chain.network;
  const stored = (await houses.latestOn(chainId)) ?? Houses.fresh(chainId);
  const house = new House(stored.seed, tools);
  const deployment = await deploymentAt(chain, stored.escrow);
  const anew = () => {
    const fresh = Houses.fresh(chainId);
    return {
      stored: fresh,
      house: new House(fresh.seed, tools),
      deployment: undefined,
      lacksPkt: 0n,
    };
  };
  // The node may only be behind, so contracts that it does not show are not written over.
  if (!deployment) return stored.escrow ? anew() : { stored, house, deployment, lacksPkt: 0n };

  const token = new Token(chain, deployment.token);
  const needed = stake * (STAKES_IN_A_GIFT * BigInt(MAX_GUESTS + MAX_BOTS + 1) + BigInt(SEATS));
  const lacksPkt = needed - (await token.balanceOf(house.address));
  return lacksPkt <= (await token.balanceOf(address))
    ? { stored, house, deployment, lacksPkt }
    : anew();
}
