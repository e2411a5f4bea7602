import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getBytes, hexlify } from 'ethers';
import * as z from 'zod';
import type { AccountChoice } from '#shared/account';
import { bytes32Schema } from '#shared/primitives';
import { AccountManager } from '../../accounts/manager';
import { MemoryBackend } from '../../accounts/memory/memory-backend';
import { createSigningServices } from '../../services/signing';
import { StoredFormat } from '../../storage/stored-format';
import { addressOfKey } from '../../support/secp256k1';
import type { CommandContext } from '../context';
import { openAccounts } from '../open-accounts';
import { accountOf, noAccount, type GameAccounts } from './open-games';

const keyFormat = new StoredFormat(1, z.object({ key: bytes32Schema }));

/** Who a command plays as. */
export interface SeatedAccount {
  account: AccountChoice;
  accounts: GameAccounts;
  /** The data folder for its games. */
  folder: string;
  advice: string[];
}

export async function ownAccountIfAny(
  context: CommandContext,
  from: string | undefined,
): Promise<SeatedAccount | undefined> {
  const accounts = await openAccounts(context);
  const held = accountOf(accounts.manager, from, '--from');
  const advice = held?.wallet.adviceBeforePlaying?.() ?? [];
  return held && { accounts, account: held.account, advice, folder: context.dataFolder };
}

export async function ownAccount(
  context: CommandContext,
  from: string | undefined,
): Promise<SeatedAccount> {
  const seated = await ownAccountIfAny(context, from);
  if (!seated) throw noAccount();
  return seated;
}

/** A key with no password, which lasts as long as its folder. Its games stay out of the history. */
export async function playMoneyAccount(
  { approver }: CommandContext,
  folder: string,
): Promise<SeatedAccount> {
  const file = join(folder, 'key.json');
  const stored = (await keyFormat.read(file)) ?? { key: hexlify(randomBytes(32)) };
  await keyFormat.write(file, stored);
  const key = getBytes(stored.key);
  const manager = new AccountManager([new MemoryBackend([key])]);
  return {
    account: manager.find({ address: addressOfKey(key) }).account,
    accounts: { manager, ...createSigningServices({ dataFolder: folder, manager, approver }) },
    folder,
    advice: ['Playing with a throwaway account, which is not kept.'],
  };
}

export async function throwawayAccount(context: CommandContext): Promise<SeatedAccount> {
  const folder = await mkdtemp(join(tmpdir(), 'hongbao-throwaway-'));
  context.defer(() => rm(folder, { recursive: true, force: true }));
  return playMoneyAccount(context, folder);
}
