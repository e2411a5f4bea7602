import { Interface, MaxUint256 } from 'ethers';
import escrowArtifact from '#artifacts/PacketEscrow';
import tokenArtifact from '#artifacts/PacketToken';
import { Escrow } from '#electron/chain/contracts/escrow';
import { Token } from '#electron/chain/contracts/token';
import { signDigest } from '#electron/support/secp256k1';
import { permitTypedData } from '#shared/game/permit';
import { hashTypedData } from '#shared/typed-data';
import { historyOf } from '#test/support/escrow-history';
import { honestGame, party } from '#test/support/games';

export const PKT = 10n ** 18n;
export const BANK = party('bank').address;
export const STRANGER = party('stranger').address;

const errors = new Interface(
  [...escrowArtifact.abi, ...tokenArtifact.abi].filter(({ type }) => type === 'error'),
);

/** The custom error that a transaction reverts with, as `[name, ...values]`. */
export async function refusalOf(sending) {
  const failure = await sending.then(
    () => Promise.reject(new Error('The transaction succeeded.')),
    (error) => error,
  );
  if (failure.code !== 'transaction-failed') throw failure;
  const { name, args } = errors.parseError(failure.cause.data);
  return [name, ...args];
}

/** Fresh contracts on a chain, and the steps of a game played on them. */
export async function deployEscrow(chain) {
  const deployment = await chain.deploy(BANK);
  const token = new Token(chain, deployment.token);
  const escrow = new Escrow(chain, deployment.escrow);
  const domain = { chainId: chain.chainId, escrow: escrow.address };
  let games = 0;

  async function history(session, fromBlock = 0) {
    return historyOf(chain, escrow, session, fromBlock);
  }

  return {
    deployment,
    token,
    escrow,
    history,
    /** A signed game with a session of its own. `parties` and `allSecrets` have the provider last. */
    newGame(options = {}) {
      const game = honestGame({ domain, seed: `game ${games++}`, ...options });
      const parties = [...game.players, game.provider].map(({ address }) => address);
      return { ...game, parties, allSecrets: [...game.secrets, game.providerSecret] };
    },
    async fund(owners, amount, allowance = amount) {
      for (const owner of owners) {
        await chain.send(BANK, token.transfer(owner, amount));
        if (allowance > 0n) await chain.send(owner, token.approve(escrow.address, allowance));
      }
    },
    permit({ key, address: owner }, value, changes = {}) {
      const spender = escrow.address;
      const permit = { owner, spender, value, nonce: 0n, deadline: MaxUint256, ...changes };
      const { digest } = hashTypedData(permitTypedData(chain.chainId, token.address, permit));
      return { ...permit, signature: signDigest(key, digest).serialized };
    },
    /** Starts a game, and reads it back from the chain as any third party would. */
    async start({ provider, offer, stakes, session }, permits = []) {
      const receipt = await chain.send(provider.address, escrow.start(offer, stakes, permits));
      return { ...receipt, ...(await history(session, receipt.blockNumber)) };
    },
    balances: (owners) => Promise.all(owners.map((owner) => token.balanceOf(owner))),
  };
}
