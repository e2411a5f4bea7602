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
import type { Cast } from './cast';

const PATIENCE_MS = 60_000;
const CAST_ETH = 10n ** 24n;
const CAST_PKT = 10_000_000n * ONE_PKT;

const format = new StoredFormat(1, deploymentSchema);

export async function sendAs(
  chain: Chain,
  cast: Cast,
  address: Address,
  calls: Call[],
): Promise<void> {
  const request = { account: { address }, signal: AbortSignal.timeout(PATIENCE_MS) };
  await Promise.all(calls.map((call) => cast.sender.sendAndConfirm(chain, call, request)));
}

/** Deploys the contracts and funds the cast, unless the saved chain has all that already. */
export async function ensureGenesis(chain: Chain, cast: Cast, folder: string): Promise<Deployment> {
  const { faucet, host, bots } = cast;
  const file = join(folder, 'contracts.json');
  const saved = await format.read(file);
  // The host's allowance is the last step, so it shows that all the others were taken too.
  if (saved && (await chain.code(saved.token)) !== '0x') {
    if ((await new Token(chain, saved.token).allowance(host.address, saved.escrow)) > 0n)
      return saved;
  }

  for (const { address } of [faucet, host, ...bots]) {
    await chain.node.request('anvil_setBalance', [address, toQuantity(CAST_ETH)], z.unknown());
  }
  const deployment = await deployContracts(cast.sender, chain, { account: faucet });
  const token = new Token(chain, deployment.token);
  const grants = [host, ...bots].map(({ address }) => token.transfer(address, CAST_PKT));
  await sendAs(chain, cast, faucet.address, grants);
  await sendAs(chain, cast, host.address, [token.approve(deployment.escrow, MaxUint256)]);
  await format.write(file, deployment);
  return deployment;
}
