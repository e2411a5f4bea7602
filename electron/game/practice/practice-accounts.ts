import { join } from 'node:path';
import { getBytes, id } from 'ethers';
import { PRACTICE_NETWORK } from '#shared/practice';
import { AccountManager } from '../../accounts/manager';
import { MemoryBackend } from '../../accounts/memory/memory-backend';
import { Outbox } from '../../sending/outbox';
import { Sender } from '../../sending/sender';
import { chainIdOf } from '../../signing/check';
import { Signer } from '../../signing/signer';
import { standingRule } from '../../signing/standing-rule';
import { addressOfKey } from '../../support/secp256k1';

export const BOT_NAMES = ['Lantern', 'Dumpling', 'Koi', 'Plum'];

function keyPairOf(role: string) {
  const key = getBytes(id(`Hongbao practice network: ${role}`));
  return { key, address: addressOfKey(key) };
}

/** The practice network's own accounts. Their keys are public by design, and hold only play money. */
export function practiceAccounts(folder: string) {
  const keyPairs = ['faucet', 'host', ...BOT_NAMES].map(keyPairOf);
  const account = (role: string) => ({ address: keyPairOf(role).address });
  const manager = new AccountManager([new MemoryBackend(keyPairs.map(({ key }) => key))]);
  const onPracticeChain = standingRule(
    (payload) => chainIdOf(payload) === PRACTICE_NETWORK.chainId,
  );
  const signer = new Signer(manager, onPracticeChain);
  return {
    faucet: account('faucet'),
    host: account('host'),
    bots: BOT_NAMES.map((name) => ({ ...account(name), name: `${name} (bot)` })),
    manager,
    signer,
    sender: new Sender(new Outbox(join(folder, 'activity')), signer),
  };
}

export type PracticeAccounts = ReturnType<typeof practiceAccounts>;
