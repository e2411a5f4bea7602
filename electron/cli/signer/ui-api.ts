import { toQuantity } from 'ethers';
import * as z from 'zod';
import type { Account } from '#shared/account';
import { parsePath } from '#shared/derivation-path';
import { HongbaoError, toFailure } from '#shared/errors';
import { networkNumbered } from '#shared/network';
import { usingKey, type OpenedKey } from '../../accounts/keystore/formats/key-file';
import { parseStoredKey } from '../../accounts/keystore/formats/stored-key';
import { KeyFileWallet } from '../../accounts/keystore/key-file-wallet';
import { requirePrivateKey } from '../../accounts/keystore/private-key';
import { createWithAskedPassword } from '../../rpc/account-requests';
import { NO_PARAMS, method, type Api } from '../../rpc/api';
import { noSuchMethod } from '../../rpc/clef/clef-api';
import type { Desk, Venue } from '../../rpc/desk';
import { RPC, refusal } from '../../rpc/errors';
import { spelledField } from '../../rpc/requests/fields';
import { parseJson } from '../../support/json';
import { newPasswordProblem } from '../../vault/vault';
import type { StdioUi } from './stdio-ui';

const CLEF_STATUS: Record<string, string> = { ready: 'Unlocked', locked: 'Locked' };

const text = z.string();
const chainIdField = z
  .union([z.bigint(), text.regex(/^(\d+|0x[0-9a-f]+)$/i).transform((digits) => BigInt(digits))])
  .pipe(
    z
      .bigint()
      .positive()
      .lt(2n ** 64n),
  );

const accountJson = ({ address, url }: Account) => ({ address: address.toLowerCase(), url });

/** Clef's `clef_*` methods. They need no approval, so only the UI can reach them. */
export function uiApi({ manager, keystore }: Desk['keys'], venue: Venue, ui: StdioUi): Api {
  const store = async (open: () => OpenedKey | Promise<OpenedKey>, password: string) => {
    const problem = newPasswordProblem(password);
    if (problem) throw refusal(`password requirements not met: ${problem}`);
    const { account, added } = await usingKey(await open(), (key) => keystore.store(key, password));
    if (!added) throw refusal('account already exists');
    return accountJson(account);
  };
  const dialogue = (url: string, signal: AbortSignal) =>
    ui.dialogue('Wallet password', `Please enter the password for ${url}`, signal);

  const methods = {
    clef_listAccounts: method('answers', NO_PARAMS, () =>
      manager.accounts().map(({ account }) => accountJson(account)),
    ),
    clef_listWallets: method('answers', NO_PARAMS, () =>
      manager.wallets().map((wallet) => {
        const { state, instruction } = wallet.status();
        const status = CLEF_STATUS[state] ?? state;
        return {
          url: wallet.url,
          status,
          failure: instruction,
          accounts: wallet.accounts().map(accountJson),
        };
      }),
    ),
    clef_deriveAccount: method(
      'answers',
      z.tuple([text, text, z.boolean().default(false)]),
      async ([url, path, pin], { signal }) =>
        accountJson(
          await manager.wallet(url).derive(parsePath(path), { pin }, dialogue(url, signal)),
        ),
    ),
    clef_openWallet: method(
      'answers',
      z.tuple([text, text.optional()]),
      async ([url, secret], { signal }) => {
        const wallet = manager.wallet(url);
        // As in Clef, this connects a device and never unlocks a key file.
        if (wallet instanceof KeyFileWallet) return;
        const asking = dialogue(url, signal);
        // The secret answers the device's first question, and the UI is asked any other.
        const unused = secret ? [secret] : [];
        await wallet.open({
          ...asking,
          askPin: async (problem) => unused.pop() ?? asking.askPin(problem),
          async askPassphrase(onDevice) {
            const passphrase = unused.pop();
            return passphrase ? { passphrase, onDevice: false } : asking.askPassphrase(onDevice);
          },
        });
      },
    ),

    clef_chainId: method('answers', NO_PARAMS, () => toQuantity(venue.network.chainId)),
    clef_setChainId: method('answers', z.tuple([chainIdField]), ([chainId]) => {
      if (venue.chain) throw new HongbaoError('wrong-network', 'The chain is that of --rpc.');
      venue.network = networkNumbered(chainId);
      return toQuantity(chainId);
    }),

    clef_new: method('answers', NO_PARAMS, async (_, { signal }) =>
      (
        await createWithAskedPassword(keystore, ui.newPasswordDialogue(signal))
      ).address.toLowerCase(),
    ),
    clef_importRawKey: method(
      'answers',
      z.tuple([text.regex(/^(0x)?[0-9a-f]{64}$/i, 'expected 64 hex digits'), text]),
      ([digits, password]) =>
        store(() => requirePrivateKey(Buffer.from(digits.slice(-64), 'hex')), password),
    ),
    clef_import: method(
      'answers',
      z.tuple([z.looseObject({}), text, text]),
      ([, password, newPassword], { plainParams }) =>
        store(() => parseStoredKey(JSON.stringify(plainParams[0])).open(password), newPassword),
    ),
    clef_export: method('answers', z.tuple([spelledField]), async ([{ address }]) =>
      parseJson(await keystore.find({ address }).readText()),
    ),
  };
  return {
    methods,
    noSuchMethod,
    explain: (error) => ({ code: RPC.failed, message: toFailure(error).message }),
  };
}
