import { getBytes, id } from 'ethers';
import { PRACTICE_NETWORK } from '#shared/practice';
import { AccountManager } from '../../accounts/manager';
import { MemoryBackend } from '../../accounts/memory/memory-backend';
import { chainIdOf } from '../../signing/check';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import { addressOfKey } from '../../support/secp256k1';

const BOT_NAMES = ['Lantern', 'Dumpling', 'Koi', 'Plum'];

/** The practice network's own accounts. Their keys are public by design, and hold only play money. */
export function practiceCast() {
  const keys: Uint8Array[] = [];
  const member = (role: string) => {
    const key = getBytes(id(`Hongbao practice network: ${role}`));
    keys.push(key);
    return { address: addressOfKey(key) };
  };
  const faucet = member('faucet');
  const host = member('host');
  const bots = BOT_NAMES.map((name) => ({ ...member(name), name: `${name} (bot)` }));

  const manager = new AccountManager([new MemoryBackend(keys)]);
  const onPracticeChain = standingRule(
    (payload) => chainIdOf(payload) === PRACTICE_NETWORK.chainId,
  );
  return { faucet, host, bots, manager, signer: new Signer(manager, onPracticeChain) };
}

export type Cast = ReturnType<typeof practiceCast>;
