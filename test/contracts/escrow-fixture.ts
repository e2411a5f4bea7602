import { Interface, MaxUint256 } from 'ethers';
import escrowArtifact from '#artifacts/PacketEscrow';
import tokenArtifact from '#artifacts/PacketToken';
import { escrowOf } from '#electron/chain/contracts/escrow-of';
import { SecondEscrow } from '#electron/chain/contracts/second-escrow';
import { Token } from '#electron/chain/contracts/token';
import { signDigest } from '#electron/support/secp256k1';
import { permitTypedData } from '#shared/game/permit';
import { hashTypedData } from '#shared/typed-data';
import { historyOf } from '#test/support/escrow-history';
import { honestGame, party } from '#test/support/games';

export const PKT = 10n ** 18n;
export const BANK = party('bank').address;
export const STRANGER = party('stranger').address;

const escrowAbi = new Interface(escrowArtifact.abi);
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
export async function deployEscrow(chain, plan = undefined) {
  const deployment = await chain.deploy(BANK, plan);
  const token = new Token(chain, deployment.token);
  const escrow = escrowOf(chain, deployment);
  const domain = { chainId: chain.chainId, escrow: escrow.address };
  let games = 0;

  async function history(session, fromBlock = 0) {
    return historyOf(chain, escrow, session, fromBlock);
  }

  return {
    deployment,
    token,
    escrow,
    second: new SecondEscrow(chain, deployment.escrow),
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
    /** What the escrow logged in one transaction, each as `[name, ...values]`. */
    async eventsOf({ blockNumber }) {
      const blocks = { fromBlock: blockNumber, toBlock: blockNumber };
      const logs = await chain.logs({ address: escrow.address, ...blocks });
      return logs
        .map((log) => escrowAbi.parseLog(log))
        .map(({ name, args }) => [name, ...args.toArray(true)]);
    },
    balances: (owners) => Promise.all(owners.map((owner) => token.balanceOf(owner))),
  };
}

/** Funded parties on fresh contracts. Gives a function that starts one more game of theirs. */
export async function openTables(chain, plan = undefined) {
  const fixture = await deployEscrow(chain, plan);
  const { escrow, second } = fixture;
  const bystanders = fixture.newGame();
  const holders = [...bystanders.parties, escrow.address, STRANGER];
  await fixture.fund(bystanders.parties, 100_000_000n * PKT);
  // A game that never ends, so that paying too much would succeed with its tokens and be seen.
  await fixture.start(bystanders);
  // A `startBy` of its own gives a repeated play a session of its own.
  let startBy = 4_000_000_000n;

  async function running(options = {}) {
    const before = await fixture.balances(holders);
    const signed = fixture.newGame({ startBy: ++startBy, ...options });
    const { game, blockNumber } = await fixture.start(signed);
    const { session, allSecrets } = signed;
    const providerDeadline = game.deadline + signed.offer.fields.revealWindow;
    const commitments = [...game.commitments, game.providerCommitment];
    const send = (call, sender = STRANGER) => chain.send(sender, call);
    return {
      ...signed,
      game,
      providerDeadline,
      startBlock: blockNumber,
      reveal: (seat) => send(escrow.reveal(game, seat, allSecrets[seat])),
      record: (...seats) =>
        send(
          second.record(
            session,
            seats.map((seat) => allSecrets[seat]),
          ),
        ),
      settle: (sender = STRANGER) => send(escrow.settle(game, allSecrets), sender),
      expire: () => send(escrow.expire(game)),
      passDeadline: () => chain.setNextBlockTime(game.deadline + 1n),
      passProviderDeadline: () => chain.setNextBlockTime(providerDeadline + 1n),
      status: () => second.status(session, commitments),
      /** Since before the start: five players, the provider, the escrow and the sender. */
      gains: async () => (await fixture.balances(holders)).map((balance, i) => balance - before[i]),
    };
  }
  return { ...fixture, running };
}
