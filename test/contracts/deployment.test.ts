import {
  AbiCoder,
  Interface,
  MaxUint256,
  concat,
  dataLength,
  getAddress,
  getCreate2Address,
  getCreateAddress,
  keccak256,
  toBeHex,
  zeroPadValue,
  ZeroHash,
} from 'ethers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import deployerArtifact from '#artifacts/PacketDeployer';
import escrowArtifact from '#artifacts/PacketEscrow';
import escrowDeployerArtifact from '#artifacts/PacketEscrowDeployer';
import tokenArtifact from '#artifacts/PacketToken';
import verifierArtifact from '#artifacts/PacketVerify';
import {
  authenticate,
  authenticateToken,
  deployCall,
  deployPlanOf,
  escrowMadeBy,
} from '#electron/chain/contracts/deployment';
import { Token } from '#electron/chain/contracts/token';
import { HongbaoError } from '#shared/errors';
import { startBareChain } from '#test/support/bare-chain';
import first from '../../contracts/first-escrow.json' with { type: 'json' };
import { BANK, PKT, STRANGER, deployEscrow } from './escrow-fixture';

let chain, deployment;
beforeAll(async () => {
  chain = await startBareChain();
  deployment = await chain.deploy(BANK);
});
afterAll(() => chain.stop());

const create = async (data) => getAddress((await chain.send(STRANGER, { data })).contractAddress);
const escrowCodeFor = (token) => concat([escrowArtifact.bytecode, zeroPadValue(token, 32)]);

/** Opcodes that copy `payload` from `offset` in their own code to memory, and push its length. */
const load = (payload, offset) => {
  // PUSH2 length, DUP1, PUSH1 offset, PUSH0, CODECOPY
  return concat(['0x61', toBeHex(dataLength(payload), 2), '0x8060', toBeHex(offset), '0x5f39']);
};

/** A contract with the original's runtime code, whose constructor filled one storage slot. */
async function lookAlike(original, slot) {
  const runtime = await chain.code(original);
  // PUSH32 value, PUSH32 slot, SSTORE, the runtime code, PUSH0, RETURN
  const plant = concat(['0x7f', toBeHex(MaxUint256), '0x7f', slot, '0x55']);
  const address = await create(concat([plant, load(runtime, 77), '0x5ff3', runtime]));
  expect(await chain.code(address)).toBe(runtime);
  return address;
}

/** A real escrow, made by CREATE2 from some other factory than PacketDeployer. */
async function loneEscrow(token) {
  const code = escrowCodeFor(token);
  // PUSH0 (the salt), the code, PUSH0, PUSH0, CREATE2, STOP
  const factory = await create(concat(['0x5f', load(code, 13), '0x5f5ff500', code]));
  return getCreate2Address(factory, ZeroHash, keccak256(code));
}

const expectRefused = (escrow, role) =>
  expect(authenticate(chain, escrow)).rejects.toMatchObject({
    code: 'untrusted-contract',
    message: expect.stringContaining(`The ${role} at`),
  });

const nonceOf = async (sender) =>
  Number(await chain.rpc('eth_getTransactionCount', sender, 'latest'));

describe.each([
  ['new', 2],
  ['for-token', 2],
  ['first-escrow', undefined],
])('a deployment of the kind %s', (kind, escrowVersion) => {
  const plan = () => (kind === 'for-token' ? { kind, token: deployment.token } : { kind });

  it('lands where it was predicted to, and is recognised from its escrow alone', async () => {
    const made = await chain.deploy(BANK, plan());
    expect(made.escrow).not.toBe(deployment.escrow);
    expect(made.token === deployment.token).toBe(kind === 'for-token');
    expect(made.escrowVersion).toBe(escrowVersion);
    expect(await authenticate(chain, made.escrow)).toStrictEqual(made);
  });

  it('is found from its sender and nonce', async () => {
    const nonce = await nonceOf(STRANGER);
    expect(await escrowMadeBy(chain, STRANGER, nonce)).toBeUndefined();
    const { escrow } = await chain.deploy(STRANGER, plan());
    expect(await escrowMadeBy(chain, STRANGER, nonce)).toBe(escrow);
  });

  it('is recognised from its exact data', () => {
    const { data } = deployCall(plan());
    expect(deployPlanOf(data)).toEqual(plan());
    const middle = data.length - 2000;
    const altered =
      data.slice(0, middle) + (data[middle] === '0' ? '1' : '0') + data.slice(middle + 1);
    for (const inexact of [`${data}00`, data.slice(0, -2), altered, '0x']) {
      expect(deployPlanOf(inexact)).toBeUndefined();
    }
  });

  it('is not mistaken for a copy of its escrow with planted storage', async () => {
    const { escrow } = await chain.deploy(BANK, plan());
    await expectRefused(await lookAlike(escrow, ZeroHash), 'escrow');
  });
});

describe('a deployment', () => {
  it('is not found where a nonce made some other contract', async () => {
    const nonce = await nonceOf(STRANGER);
    // It answers `TOKEN` as a deployer does.
    await create(escrowCodeFor(deployment.token));
    expect(await escrowMadeBy(chain, STRANGER, nonce)).toBeUndefined();
  });

  it('for a PKT that exists plays for that PKT', async () => {
    const { newGame, fund, start, balances, escrow } = await deployEscrow(chain, {
      kind: 'for-token',
      token: (await chain.deploy(BANK, { kind: 'first-escrow' })).token,
    });
    const game = newGame();
    await fund(game.parties, 50n * PKT);
    await start(game);
    expect(await balances([escrow.address])).toEqual([100n * PKT]);
  });

  it('gives its sender all of a billion PKT', async () => {
    const abi = new Interface(tokenArtifact.abi);
    const read = async (name) => {
      const answer = await chain.call({ to: deployment.token, data: abi.encodeFunctionData(name) });
      return abi.decodeFunctionResult(name, answer)[0];
    };
    const supply = 1_000_000_000n * PKT;
    const facts = await Promise.all(['name', 'symbol', 'decimals', 'totalSupply'].map(read));
    expect(facts).toEqual(['Packet Token', 'PKT', 18n, supply]);
    expect(await new Token(chain, deployment.token).balanceOf(BANK)).toBe(supply);
  });

  // A wallet recognises only what these hashes create. Once a version is released, changing one
  // means keeping the old creation code too, or every released deployment becomes untrusted.
  it('is made from the pinned creation code', () => {
    expect({
      token: keccak256(tokenArtifact.bytecode),
      escrow: keccak256(escrowArtifact.bytecode),
      verifier: keccak256(verifierArtifact.bytecode),
      deployer: keccak256(deployerArtifact.bytecode),
      escrowDeployer: keccak256(escrowDeployerArtifact.bytecode),
      firstEscrow: keccak256(first.escrow.bytecode),
      firstDeployer: keccak256(first.deployer.bytecode),
    }).toEqual({
      token: '0x8455acbab64b946a50d8c36cd046c519b3a718e8adb0228f1eeff21e766dc3b0',
      escrow: '0x108a18ecdb0ce3272e39796032f3153ae57711ff89352ae16cd5ca11f2806c08',
      deployer: '0xcff82c58b16b55adc0d32cd0425444747c42b1e6038c0f2695a3327d2ccb5453',
      escrowDeployer: '0x61bc3727610363781926c1315231c8d14c12f478db9232c4f7d1bd6fec206d50',
      firstDeployer: '0x21a843563edbcc78fb54be3c475b03bf6ae9b77f945b46a938441dcc5e7d484f',
      firstEscrow: '0x5e2cd1a1dd8a4bace112f56f3b7d7be295a2f42605a665688d4a50fc4bbe6902',
      verifier: '0xdc25e041254e4dd6683f64eda5d98a432fab587fad267d071de05bd24d872033',
    });
  });
});

describe('authenticate refuses', () => {
  it('our escrow over a token with our runtime code and a planted balance', async () => {
    const balanceSlot = keccak256(
      AbiCoder.defaultAbiCoder().encode(['address', 'uint256'], [STRANGER, 0]),
    );
    const token = await lookAlike(deployment.token, balanceSlot);
    expect(await new Token(chain, token).balanceOf(STRANGER)).toBe(MaxUint256);
    await expectRefused(await loneEscrow(token), 'token');
    await expect(authenticateToken(chain, token)).rejects.toMatchObject({
      code: 'untrusted-contract',
    });
  });

  it('our escrow over a token that does not exist yet', async () => {
    await expectRefused(await loneEscrow(getCreateAddress({ from: STRANGER, nonce: 99 })), 'token');
  });

  it('our escrow and token without a verifier', async () => {
    await expectRefused(await loneEscrow(deployment.token), 'verifier');
  });

  it('our escrow when it was not made by CREATE2', async () => {
    await expectRefused(await create(escrowCodeFor(deployment.token)), 'escrow');
  });

  it('another contract, or none', async () => {
    await expectRefused(deployment.token, 'escrow');
    await expectRefused(STRANGER, 'escrow');
  });

  it('to blame the contract when the node is away', async () => {
    const away = new HongbaoError('network-unreachable', 'No answer.');
    const reader = { ...chain, call: () => Promise.reject(away) };
    await expect(authenticate(reader, deployment.escrow)).rejects.toBe(away);
  });
});
