import { MaxUint256, ZeroAddress } from 'ethers';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { verifyOnChain } from '#electron/chain/contracts/verifier';
import { recoverSigner } from '#electron/support/secp256k1';
import { encodeTranscript } from '#shared/game/transcript';
import { REASONS } from '#shared/game/verdict';
import { verifyTranscript } from '#shared/game/verifier';
import { anyPlay } from '#test/shared/game/arbitraries';
import { chosenSecret, recordOfFirstSeat, seriesOfSecrets } from '#test/shared/game/strategies';
import { VERDICT_CASES } from '#test/shared/game/verdict-cases';
import { startBareChain } from '#test/support/bare-chain';
import { ANY_DOMAIN, honestGame } from '#test/support/games';
import { byteAlteration, itemAlteration, messageAlteration } from './alterations';
import { BANK, PKT } from './escrow-fixture';

let chain, deployment;
beforeAll(async () => {
  chain = await startBareChain();
  deployment = await chain.deploy(BANK);
});
afterAll(() => chain.stop());

const verify = (transcript) => verifyOnChain(chain, deployment.verifier, transcript);
const transcriptOf = ({ domain, messages }) => encodeTranscript(domain, messages);

/** The verdict, once both verifiers have given the same one for the same domain. */
async function agreedVerdict(transcript) {
  const { verdict, game } = verifyTranscript(transcript, recoverSigner);
  expect(await verify(transcript), transcript).toEqual({ verdict, domain: game?.domain });
  return verdict;
}

describe('PacketVerify', () => {
  it.each(VERDICT_CASES)('judges $name', async ({ transcript, expected }) => {
    expect(await agreedVerdict(transcript)).toEqual(expected);
  });

  it('calls megabytes malformed without being sent them all', async () => {
    const { verdict } = await verify(new Uint8Array(20_000_000));
    expect(verdict).toEqual({ verdict: 'invalid', reason: 'malformed', index: 0 });
  });

  it('is not impersonated by an address that gives no verdict', async () => {
    const ask = (address) => verifyOnChain(chain, address, '0xc0');
    await expect(ask(ZeroAddress)).rejects.toMatchObject({ code: 'untrusted-contract' });
    await expect(ask(deployment.token)).rejects.toMatchObject({ code: 'transaction-failed' });
  });
});

describe('the two verifiers agree', () => {
  it('on honest games', async () => {
    const property = fc.asyncProperty(
      anyPlay(),
      fc.bigInt(0n, MaxUint256),
      async (play, chainId) => {
        const game = honestGame({ ...play, domain: { ...ANY_DOMAIN, chainId } });
        expect((await agreedVerdict(transcriptOf(game))).verdict).toBe('settled');
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  const games = fc.sample(anyPlay(), { seed: 2, numRuns: 4 }).map(honestGame);

  it.each([
    [
      'messages',
      messageAlteration,
      300,
      ['settled', 'cancelled', 'incomplete', ...REASONS.slice(1)],
    ],
    ['RLP items', itemAlteration, 150, ['malformed', 'bad-signature']],
    ['bytes', byteAlteration, 100, ['malformed', 'bad-signature']],
  ])('on games with altered %s', async (_, alteration, numRuns, outcomes) => {
    const reached = new Set();
    const property = fc.asyncProperty(
      fc.nat(games.length - 1),
      alteration,
      async (which, alter) => {
        const { verdict, reason } = await agreedVerdict(alter(games[which]));
        reached.add(reason ?? verdict);
      },
    );
    await fc.assert(property, { seed: 3, numRuns });
    expect([...reached]).toEqual(expect.arrayContaining(outcomes));
  });
});

// Over 100 games, chance alone moves the share of losses by 0.04 and the gain by 0.05.
describe('a secret chosen to draw high', () => {
  async function recordUnder(rules) {
    const terms = { amount: PKT, rules, feeBps: 0 };
    const verdicts = [];
    for (const secrets of seriesOfSecrets(100, chosenSecret())) {
      verdicts.push((await verify(transcriptOf(honestGame({ terms, ...secrets })))).verdict);
    }
    return recordOfFirstSeat(verdicts, terms.amount);
  }

  it('beats classic rules', async () => {
    const { lost, gain } = await recordUnder('classic');
    expect(lost).toBeLessThan(0.05);
    expect(gain).toBeGreaterThan(0.25);
  });

  it('gains nothing under fair rules', async () => {
    const { lost, gain } = await recordUnder('fair');
    expect(Math.abs(lost - 0.2)).toBeLessThan(0.1);
    expect(Math.abs(gain)).toBeLessThan(0.1);
  });
});
