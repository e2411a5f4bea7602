import { join } from 'node:path';
import { MaxUint256, toQuantity } from 'ethers';
import * as z from 'zod';
import { ONE_PKT } from '#shared/amount';
import { deploymentSchema, type Deployment } from '#shared/network';
import type { Address } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { Token } from '../../chain/contracts/token';
import type { Call } from '../../chain/reader';
import { deployContracts } from '../../sending/deploy';
import { StoredFormat } from '../../storage/stored-format';
import type { PracticeAccounts } from './practice-accounts';

const PATIENCE_MS = 60_000;
const STARTING_ETH = 10n ** 24n;
const STARTING_PKT = 10_000_000n * ONE_PKT;

const CONTRACTS_FILE = 'contracts.json';
const format = new StoredFormat(1, deploymentSchema);

export async function sendAs(
  chain: Chain,
  accounts: PracticeAccounts,
  address: Address,
  calls: Call[],
): Promise<void> {
  const request = { account: { address }, signal: AbortSignal.timeout(PATIENCE_MS) };
  await Promise.all(calls.map((call) => accounts.sender.sendAndConfirm(chain, call, request)));
}

/** An escrow on the practice chain, with the folder of its host's and its bots' games. */
export interface PracticeEscrow {
  deployment: Deployment;
  folder: string;
}

/** Nothing unless the saved chain has all of it: after a crash, a file can be ahead of the chain. */
async function savedIn(
  folder: string,
  chain: Chain,
  host: Address,
): Promise<PracticeEscrow | undefined> {
  const deployment = await format.read(join(folder, CONTRACTS_FILE));
  if (!deployment || (await chain.code(deployment.token)) === '0x') return undefined;
  // The host's allowance is the last step, so it shows that all the others were taken too.
  const allowance = await new Token(chain, deployment.token).allowance(host, deployment.escrow);
  return allowance > 0n ? { deployment, folder } : undefined;
}

async function deployAndFund(chain: Chain, accounts: PracticeAccounts): Promise<Deployment> {
  const { faucet, host, bots, sender } = accounts;
  for (const { address } of [faucet, host, ...bots]) {
    await chain.node.request('anvil_setBalance', [address, toQuantity(STARTING_ETH)], z.unknown());
  }
  const deployment = await deployContracts(sender, chain, { account: faucet });
  const token = new Token(chain, deployment.token);
  const grants = [host, ...bots].map(({ address }) => token.transfer(address, STARTING_PKT));
  await sendAs(chain, accounts, faucet.address, grants);
  return deployment;
}

/**
 * Makes whatever the saved chain lacks. One that began on the first escrow keeps that, and gets a
 * second escrow for the same PKT, so that balances stay.
 */
export async function ensureGenesis(
  chain: Chain,
  accounts: PracticeAccounts,
  practiceFolder: string,
): Promise<{ first: PracticeEscrow | undefined; second: PracticeEscrow }> {
  const { faucet, host, sender } = accounts;
  const folder = join(practiceFolder, 'second-escrow');
  const first = await savedIn(practiceFolder, chain, host.address);
  const second = await savedIn(folder, chain, host.address);
  if (second) return { first, second };

  const plan = first && ({ kind: 'for-token', token: first.deployment.token } as const);
  const deployment = plan
    ? await deployContracts(sender, chain, { account: faucet }, plan)
    : await deployAndFund(chain, accounts);
  const allowance = new Token(chain, deployment.token).approve(deployment.escrow, MaxUint256);
  await sendAs(chain, accounts, host.address, [allowance]);
  await format.write(join(folder, CONTRACTS_FILE), deployment);
  return { first, second: { deployment, folder } };
}
