import {
  ZeroHash,
  concat,
  getCreate2Address,
  getCreateAddress,
  keccak256,
  zeroPadValue,
} from 'ethers';
import escrowArtifact from '#artifacts/PacketEscrow' with { type: 'json' };
import escrowDeployerArtifact from '#artifacts/PacketEscrowDeployer' with { type: 'json' };
import tokenArtifact from '#artifacts/PacketToken' with { type: 'json' };
import verifierArtifact from '#artifacts/PacketVerify' with { type: 'json' };
import { HongbaoError, hasCode } from '#shared/errors';
import type { Deployment } from '#shared/network';
import { addressSchema, type Address, type Hex } from '#shared/primitives';
import first from '../../../contracts/first-escrow.json' with { type: 'json' };
import { deployData, type DeployPlan } from '../../signing/deploy-data';
import type { Call, ChainReader } from '../reader';
import { BoundContract } from './bound-contract';

export { deployPlanOf, type DeployPlan } from '../../signing/deploy-data';

const NEW: DeployPlan = { kind: 'new' };
const FIRST_ESCROW: DeployPlan = { kind: 'first-escrow' };

/** Where `deployer` puts a contract by CREATE2. No other code or arguments lead to this address. */
function addressOf(artifact: { bytecode: Hex }, deployer: Address, ...args: Address[]): Address {
  const creationCode = concat([artifact.bytecode, ...args.map((arg) => zeroPadValue(arg, 32))]);
  return getCreate2Address(deployer, ZeroHash, keccak256(creationCode));
}

/** The one transaction that carries out a plan. Prove a plan's token with `authenticateToken`. */
export function deployCall(plan = NEW): Call {
  return { data: deployData(plan) };
}

/** The two sets of contracts that one deployer could have made for a token. */
function deploymentsAt(deployer: Address, token: Address): Record<'first' | 'second', Deployment> {
  const verifier = addressOf(verifierArtifact, deployer);
  const around = (escrow: { bytecode: Hex }) => {
    return { token, escrow: addressOf(escrow, deployer, token), verifier };
  };
  return { first: around(first.escrow), second: { ...around(escrowArtifact), escrowVersion: 2 } };
}

/** What `deployCall` creates when sent with this nonce. The sender receives all of a new PKT. */
export function deploymentBy(sender: Address, nonce: number, plan = NEW): Deployment {
  const deployer = getCreateAddress({ from: sender, nonce });
  const token = plan.kind === 'for-token' ? plan.token : addressOf(tokenArtifact, deployer, sender);
  return deploymentsAt(deployer, token)[plan.kind === 'first-escrow' ? 'first' : 'second'];
}

/** An address that a contract names, or nothing if it has no such getter. */
async function claimOf(contract: BoundContract, getter: string): Promise<Address | undefined> {
  try {
    return await contract.read(addressSchema, getter);
  } catch (error) {
    if (hasCode(error, 'transaction-failed', 'untrusted-contract')) return undefined;
    throw error;
  }
}

/** The escrow that an account made with this nonce, by whichever plan. Its token is not proved. */
export async function escrowMadeBy(
  reader: ChainReader,
  sender: Address,
  nonce: number,
): Promise<Address | undefined> {
  const deployer = getCreateAddress({ from: sender, nonce });
  if ((await reader.code(deployer)) === '0x') return undefined;

  const { abi } = escrowDeployerArtifact;
  const contract = new BoundContract(reader, deployer, 'PacketEscrowDeployer', abi);
  const token = await claimOf(contract, 'TOKEN');
  const plans: DeployPlan[] = token ? [{ kind: 'for-token', token }] : [NEW, FIRST_ESCROW];
  for (const plan of plans) {
    const { escrow } = deploymentBy(sender, nonce, plan);
    if ((await reader.code(escrow)) !== '0x') return escrow;
  }
  return undefined;
}

function untrusted(role: string, address: Address): HongbaoError {
  const message = `The ${role} at ${address} is not Hongbao’s own contract. Do not play there.`;
  return new HongbaoError('untrusted-contract', message);
}

/** What a contract says of its own creation. It proves nothing until the address agrees. */
async function claimsOf(contract: BoundContract, argument: string, refusal: HongbaoError) {
  const [deployer, value] = await Promise.all([
    claimOf(contract, 'DEPLOYER'),
    claimOf(contract, argument),
  ]);
  if (!deployer || !value) throw refusal;
  return [deployer, value] as const;
}

/** Proves that a token is a PKT, made by this project's constructor. */
export async function authenticateToken(reader: ChainReader, token: Address): Promise<void> {
  const notToken = untrusted('token', token);
  const contract = new BoundContract(reader, token, 'PacketToken', tokenArtifact.abi);
  const [deployer, firstHolder] = await claimsOf(contract, 'FIRST_HOLDER', notToken);
  if (token !== addressOf(tokenArtifact, deployer, firstHolder)) throw notToken;
}

/**
 * Proves that an escrow, its token and its verifier were made by this project's constructors.
 * Comparing runtime code would not: a hostile constructor can fill storage and return the same code.
 */
export async function authenticate(reader: ChainReader, escrow: Address): Promise<Deployment> {
  const notEscrow = untrusted('escrow', escrow);
  const escrowContract = new BoundContract(reader, escrow, 'PacketEscrow', escrowArtifact.abi);
  const [deployer, token] = await claimsOf(escrowContract, 'TOKEN', notEscrow);
  const candidates = Object.values(deploymentsAt(deployer, token));
  const deployment = candidates.find((candidate) => candidate.escrow === escrow);
  if (!deployment) throw notEscrow;
  await authenticateToken(reader, token);

  // The other two have answered calls, so they have code.
  const { verifier } = deployment;
  if ((await reader.code(verifier)) === '0x') throw untrusted('verifier', verifier);
  return deployment;
}
