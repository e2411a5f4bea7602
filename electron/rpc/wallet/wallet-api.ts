import { getBytes, isHexString, toQuantity } from 'ethers';
import * as z from 'zod';
import { hasCode } from '#shared/errors';
import type { Address } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { NodeRefusal } from '../../chain/node/refusal';
import { listAccounts } from '../account-requests';
import { NO_PARAMS, method, type Api, type Call, type Method } from '../api';
import { explainAsClef } from '../clef/clef-api';
import type { Desk } from '../desk';
import { RPC, RpcError, type WireError } from '../errors';
import { MAX_DATA_BYTES } from '../limits';
import { readTypedData, recoverMessageSigner } from '../requests/data';
import { bytesField, spelledField } from '../requests/fields';
import { transactionArgsSchema, type TransactionArgs } from '../requests/transaction-args';
import type { Asked, SigningRequests } from '../signing-requests';
import { fill } from './fill';
import type { Permissions } from './permissions';
import { sendForCaller } from './send-for-caller';

/** All that is passed on to the node. None of it changes anything there. */
const READS = [
  ...['eth_blobBaseFee', 'eth_blockNumber', 'eth_call', 'eth_createAccessList', 'eth_estimateGas'],
  ...['eth_feeHistory', 'eth_gasPrice', 'eth_getBalance', 'eth_getBlockByHash', 'eth_getCode'],
  ...['eth_getBlockByNumber', 'eth_getBlockReceipts', 'eth_getBlockTransactionCountByHash'],
  ...['eth_getBlockTransactionCountByNumber', 'eth_getLogs', 'eth_getProof', 'eth_getStorageAt'],
  ...['eth_getTransactionByBlockHashAndIndex', 'eth_getTransactionByBlockNumberAndIndex'],
  ...['eth_getTransactionByHash', 'eth_getTransactionCount', 'eth_getTransactionReceipt'],
  ...['eth_maxPriorityFeePerGas', 'eth_syncing'],
];

/** Wallets take a message that is not hex as the text itself. */
const messageField = z
  .string()
  .transform((text) => (isHexString(text, true) ? getBytes(text) : new TextEncoder().encode(text)))
  .refine((bytes) => bytes.length <= MAX_DATA_BYTES, 'data is over the limit of 512 KiB');
const noPassword = z.literal('', 'no password is accepted here').optional();
const typedDataField = z.union([z.string(), z.looseObject({})]);

function explain(error: unknown): WireError {
  if (error instanceof NodeRefusal) {
    const { reason: message, revertData: data } = error;
    return data === undefined
      ? { code: RPC.failed, message }
      : { code: RPC.reverted, message, data };
  }
  if (hasCode(error, 'rejected', 'cancelled')) {
    // ethers knows a rejection by these words, not by its code.
    return { code: RPC.rejected, message: 'User denied the request.' };
  }
  if (hasCode(error, 'network-unreachable', 'wrong-network')) {
    return { code: RPC.disconnected, message: 'The wallet cannot reach its node.' };
  }
  const { code, message } = explainAsClef(error);
  if (hasCode(error, 'unknown-account')) return { code: RPC.unauthorized, message };
  if (hasCode(error, 'unsupported')) return { code: RPC.unsupported, message };
  return { code: hasCode(error, 'invalid-input') ? RPC.invalidParams : code, message };
}

/** What ethers, viem and `cast` expect of a node that holds accounts. */
export function walletApi(desk: Desk, signing: SigningRequests, permissions: Permissions): Api {
  const currentChain = async (): Promise<Chain> => {
    const { chain } = await desk.venue();
    if (chain) return chain;
    throw new RpcError(RPC.disconnected, 'The wallet has no node.');
  };
  const chainId = async () => (await desk.venue()).network.chainId;

  /** A site must have been shown the account. A program such as `cast` names one without asking. */
  const permitted = async (account: Address, call: Call): Promise<Asked> => {
    if (call.caller.origin !== undefined && !permissions.of(call.caller)?.includes(account)) {
      const message = 'This site has no permission for that account. Call eth_requestAccounts.';
      throw new RpcError(RPC.unauthorized, message, 'forbidden');
    }
    return { call, venue: await desk.venue(), onWarning: 'ask' };
  };

  const accounts = method('asks', NO_PARAMS, async (_, call) => {
    const granted = permissions.of(call.caller);
    if (granted) call.trail.note({ decidedBy: 'permission' });
    const shown = granted ?? (await listAccounts(desk, call));
    if (!granted) permissions.grant(call.caller, shown);
    return shown.map((address) => address.toLowerCase());
  });

  const sign = (args: TransactionArgs, asked: Asked, chain: Chain) => {
    const venue = { network: chain.network, chain };
    return signing.transaction(args, undefined, {
      ...asked,
      venue,
      fill: (some) => fill(some, chain, desk.sender.outbox),
    });
  };

  const read = (name: string): Method => ({
    kind: 'read',
    run: async ({ plainParams }) =>
      (await currentChain()).node.request(name, plainParams, z.unknown()),
  });

  const methods = {
    ...Object.fromEntries(READS.map((name) => [name, read(name)])),
    eth_chainId: method('read', NO_PARAMS, async () => toQuantity(await chainId())),
    net_version: method('read', NO_PARAMS, async () => String(await chainId())),
    web3_clientVersion: method('read', NO_PARAMS, () => 'Hongbao'),
    eth_accounts: accounts,
    eth_requestAccounts: accounts,

    eth_signTransaction: method('asks', z.tuple([transactionArgsSchema]), async ([args], call) => {
      const asked = await permitted(args.from.address, call);
      return (await sign(args, asked, await currentChain())).raw;
    }),

    eth_sendTransaction: method('asks', z.tuple([transactionArgsSchema]), async ([args], call) => {
      await permitted(args.from.address, call);
      const chain = await currentChain();
      return sendForCaller(
        desk.sender,
        chain,
        args,
        call.signal,
        async (numbered, { signal, ...prompt }) => {
          // The site may have lost its permission while this waited.
          const asked = await permitted(args.from.address, { ...call, signal });
          return sign(numbered, { ...asked, ...prompt }, chain);
        },
      );
    }),

    personal_sign: method(
      'asks',
      z.tuple([messageField, spelledField, noPassword]),
      async ([message, account], call) => {
        const asked = await permitted(account.address, call);
        return (await signing.data(account, { kind: 'message', message }, asked)).serialized;
      },
    ),

    eth_signTypedData_v4: method(
      'asks',
      z.tuple([spelledField, typedDataField]),
      async ([account, data], call) => {
        const asked = await permitted(account.address, call);
        return (await signing.data(account, readTypedData(data), asked)).serialized;
      },
    ),

    personal_ecRecover: method('answers', z.tuple([bytesField, bytesField]), (params) =>
      recoverMessageSigner(...params),
    ),
  };

  const noSuchMethod = (name: string) =>
    new RpcError(RPC.unsupported, `The method ${name} is not supported.`, 'unsupported');
  return { methods, noSuchMethod, explain };
}
