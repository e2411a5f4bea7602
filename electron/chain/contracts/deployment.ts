import {
  ZeroHash,
  concat,
  getCreate2Address,
  getCreateAddress,
  keccak256,
  zeroPadValue,
} from 'ethers';
import deployerArtifact from '#artifacts/PacketDeployer' with { type: 'json' };
import escrowArtifact from '#artifacts/PacketEscrow' with { type: 'json' };
import tokenArtifact from '#artifacts/PacketToken' with { type: 'json' };
import verifierArtifact from '#artifacts/PacketVerify' with { type: 'json' };
import { HongbaoError, hasCode } from '#shared/errors';
import type { Deployment } from '#shared/network';
import { addressSchema, type Address, type Hex } from '#shared/primitives';
import type { Call, ChainReader } from '../reader';
import { BoundContract } from './bound-contract';

/** Where `deployer` puts a contract by CREATE2. No other code or arguments lead to this address. */
function addressOf(artifact: { bytecode: Hex }, deployer: Address, ...args: Address[]): Address {
  const creationCode = concat([artifact.bytecode, ...args.map((arg) => zeroPadValue(arg, 32))]);
  return getCreate2Address(deployer, ZeroHash, keccak256(creationCode));
}

/** The one transaction that creates the token, the escrow and the verifier. */
export function deployCall(): Call {
  return { data: deployerArtifact.bytecode };
}

/** What `deployCall` creates when sent with this nonce. The sender receives all PKT. */
export function deploymentBy(sender: Address, nonce: number): Deployment {
  const deployer = getCreateAddress({ from: sender, nonce });
  const token = addressOf(tokenArtifact, deployer, sender);
  return {
    token,
    escrow: addressOf(escrowArtifact, deployer, token),
    verifier: addressOf(verifierArtifact, deployer),
  };
}

function untrusted(role: string, address: Address): HongbaoError {
  const message = `The ${role} at ${address} is not Hongbao’s own contract. Do not play there.`;
  return new HongbaoError('untrusted-contract', message);
}

/** What a contract says of its own creation. It proves nothing until the address agrees. */
async function claimsOf(contract: BoundContract, argument: string, refusal: HongbaoError) {
  const ask = (getter: string) => contract.read(addressSchema, getter);
  try {
    return await Promise.all([ask('DEPLOYER'), ask(argument)]);
  } catch (error) {
    throw hasCode(error, 'transaction-failed', 'untrusted-contract') ? refusal : error;
  }
}

/**
 * Proves that an escrow, its token and its verifier were made by this project's constructors.
 * Comparing runtime code would not: a hostile constructor can fill storage and return the same code.
 */
export async function authenticate(reader: ChainReader, escrow: Address): Promise<Deployment> {
  const notEscrow = untrusted('escrow', escrow);
  const escrowContract = new BoundContract(reader, escrow, 'PacketEscrow', escrowArtifact.abi);
  const [deployer, token] = await claimsOf(escrowContract, 'TOKEN', notEscrow);
  if (escrow !== addressOf(escrowArtifact, deployer, token)) throw notEscrow;

  const notToken = untrusted('token', token);
  const tokenContract = new BoundContract(reader, token, 'PacketToken', tokenArtifact.abi);
  const [tokenDeployer, firstHolder] = await claimsOf(tokenContract, 'FIRST_HOLDER', notToken);
  if (token !== addressOf(tokenArtifact, tokenDeployer, firstHolder)) throw notToken;

  // The other two have answered calls, so they have code.
  const verifier = addressOf(verifierArtifact, deployer);
  if ((await reader.code(verifier)) === '0x') throw untrusted('verifier', verifier);
  return { token, escrow, verifier };
}
