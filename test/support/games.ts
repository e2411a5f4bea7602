import { getBytes, id } from 'ethers';
import { addressOfKey, signDigest } from '#electron/support/secp256k1';
import { hashDomain, messageDigest, sessionOf } from '#shared/game/message';
import { RULE_SETS } from '#shared/game/rules';
import { commitmentTo, payoutsOf, settle } from '#shared/game/settlement';

/** A party whose key follows from its name. */
export function party(name) {
  const key = getBytes(id(`test party ${name}`));
  return { key, address: addressOfKey(key) };
}

export const ANY_DOMAIN = { chainId: 31337n, escrow: party('escrow').address };

export function signAs(who, domain, type, fields) {
  const digest = messageDigest(hashDomain(domain), { type, fields });
  return { type, fields, signer: who.address, signature: signDigest(who.key, digest).serialized };
}

/** Every message of an honest game, signed, and the parts they were made from. */
export function honestGame({
  seed = 'game',
  domain = ANY_DOMAIN,
  provider = party('provider'),
  players = [0, 1, 2, 3, 4].map((seat) => party(`player ${seat}`)),
  terms = { amount: 10n ** 19n, rules: 'fair', feeBps: 100 },
  providerSecret = id(`${seed} provider secret`),
  secrets = players.map((_, seat) => id(`${seed} secret ${seat}`)),
  startBy = 4_000_000_000n,
  revealWindow = 3600n,
} = {}) {
  const sign = (who, type, fields) => signAs(who, domain, type, fields);
  const { amount } = terms;
  const offer = sign(provider, 'Offer', {
    provider: provider.address,
    commitment: commitmentTo(providerSecret),
    amount,
    rules: BigInt(RULE_SETS.indexOf(terms.rules)),
    feeBps: BigInt(terms.feeBps),
    startBy,
    revealWindow,
  });
  const session = sessionOf(domain, offer.fields);
  const commitments = secrets.map(commitmentTo);
  const stakes = players.map((player, seat) => {
    const fields = { session, provider: provider.address, amount, commitment: commitments[seat] };
    return sign(player, 'Stake', fields);
  });
  const seated = players.map(({ address }) => address);
  const ready = sign(provider, 'Ready', { session, players: seated, commitments });
  const reveals = players.map((who, seat) =>
    sign(who, 'Reveal', { session, secret: secrets[seat] }),
  );
  const settlement = settle(terms, providerSecret, secrets);
  const payouts = payoutsOf(settlement);
  const closing = sign(provider, 'Settle', { session, secret: providerSecret, payouts });
  return {
    ...{ domain, provider, players, terms, providerSecret, secrets, session, settlement, sign },
    ...{ offer, stakes, ready, reveals, closing },
    cancel: sign(provider, 'Cancel', { session }),
    messages: [offer, ...stakes, ready, ...reveals, closing],
  };
}
