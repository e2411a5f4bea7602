import * as z from 'zod';
import { toFailure, type ErrorCode } from '#shared/errors';
import { RuleFailure } from '../../rules/ruleset';
import { listAccounts, newAccount } from '../account-requests';
import { NO_PARAMS, method, type Api, type Call } from '../api';
import type { Desk } from '../desk';
import { RPC, RpcError, type WireError } from '../errors';
import { readData, readTypedData, recoverMessageSigner } from '../requests/data';
import { bytesField, spelledField } from '../requests/fields';
import { resolveSafe, safeTransactionSchema, signedSafeJson } from '../requests/safe';
import { checksumFindings, transactionArgsSchema } from '../requests/transaction-args';
import type { Asked, SigningRequests } from '../signing-requests';

export const EXTERNAL_API_VERSION = '6.1.0';

const CLEF_WORDS: Partial<Record<ErrorCode, string>> = {
  rejected: 'request denied',
  cancelled: 'request denied',
  'unknown-account': 'unknown account',
  'ambiguous-account': 'multiple keys match address',
  'wrong-password': 'could not decrypt key with given password',
  unsupported: 'not supported',
  'device-unavailable': 'wallet closed',
  'limit-exceeded': 'over a limit of the signer',
};

/** Our own messages name files, devices and limits, so a caller gets only what is about its input. */
export function explainAsClef(error: unknown): WireError {
  const { code, message } = toFailure(error);
  const isFit = error instanceof RuleFailure || code === 'invalid-input';
  return { code: RPC.failed, message: isFit ? message : (CLEF_WORDS[code] ?? 'internal error') };
}

export const noSuchMethod = (name: string) =>
  new RpcError(
    RPC.noSuchMethod,
    `the method ${name} does not exist/is not available`,
    'unsupported',
  );

const signatureField = z.string().optional();
const anything = z.unknown().refine((value) => value !== undefined);

/** Clef's external API. */
export function clefApi(desk: Desk, signing: SigningRequests): Api {
  const asked = async (call: Call): Promise<Asked> => {
    return { call, venue: await desk.venue(), onWarning: 'refuse' };
  };
  const methods = {
    rpc_modules: method('answers', NO_PARAMS, () => ({ account: '1.0', rpc: '1.0' })),
    account_version: method('answers', NO_PARAMS, () => EXTERNAL_API_VERSION),
    account_ecRecover: method('answers', z.tuple([bytesField, bytesField]), (params) =>
      recoverMessageSigner(...params),
    ),
    account_list: method('asks', NO_PARAMS, async (_, call) =>
      (await listAccounts(desk, call)).map((address) => address.toLowerCase()),
    ),
    account_new: method('asks', NO_PARAMS, async (_, call) =>
      (await newAccount(desk, call)).toLowerCase(),
    ),

    account_signTransaction: method(
      'asks',
      z.tuple([transactionArgsSchema, signatureField]),
      async ([args, claimed], call) => signing.transaction(args, claimed, await asked(call)),
    ),

    account_signData: method(
      'asks',
      z.tuple([z.string(), spelledField, anything]),
      async ([contentType, account, data], call) => {
        const payload = readData(contentType, data);
        const { serialized, yParity } = await signing.data(account, payload, await asked(call));
        // A Clique seal ends in 0 or 1 rather than 27 or 28.
        return payload.kind === 'clique-header'
          ? `${serialized.slice(0, -2)}0${yParity}`
          : serialized;
      },
    ),

    account_signTypedData: method(
      'asks',
      z.tuple([spelledField, anything]),
      async ([account, data], call) =>
        (await signing.data(account, readTypedData(data), await asked(call))).serialized,
    ),

    account_signGnosisSafeTx: method(
      'asks',
      z.tuple([spelledField, safeTransactionSchema, signatureField]),
      async ([account, safe, claimed], call) => {
        const context = await asked(call);
        const resolved = resolveSafe(safe, context.venue.network.chainId);
        const payload = { kind: 'typed-data', data: resolved.data } as const;
        const hints = desk.selectors.hintsFor(safe.data ?? '0x', claimed);
        const findings = checksumFindings(safe.to);
        const signature = await signing.data(account, payload, context, { hints, findings });
        return signedSafeJson(resolved, account, signature.serialized);
      },
    ),
  };
  return { methods, noSuchMethod, explain: explainAsClef };
}
