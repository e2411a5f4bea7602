import * as z from 'zod';
import { addressSchema, amountSchema } from './primitives';

export const MAX_NODE_URLS = 5;
const urlSchema = z.string().max(2000);

export const networkSchema = z.object({
  id: z.string().min(1).max(64),
  name: z.string().trim().min(1).max(60),
  chainId: amountSchema,
  /** How many blocks, counting its own, make a transaction final enough to act on. */
  confirmations: z.int().min(1).max(1000),
  playMoney: z.boolean(),
  /** The practice network has none: its port is found when it starts. */
  rpcUrl: urlSchema.optional(),
  /** Tried in turn when that node fails. */
  spareUrls: z
    .array(urlSchema)
    .max(MAX_NODE_URLS - 1)
    .optional(),
  explorerUrl: urlSchema.optional(),
});
export type Network = z.output<typeof networkSchema>;

/** One set of the game's contracts. */
export const deploymentSchema = z.object({
  token: addressSchema,
  escrow: addressSchema,
  verifier: addressSchema,
  /** Absent for the first escrow. */
  escrowVersion: z.literal(2).optional(),
});
export type Deployment = z.output<typeof deploymentSchema>;

export interface NodeHealth {
  state: 'connecting' | 'ok' | 'slow' | 'rate-limited' | 'down' | 'wrong-chain';
  /** The cause, in words, when something is wrong. */
  problem?: string;
}

/** A node's URL often holds an API key, so no prompt, page or finished game gets it. */
export type ShownNetwork = Network & { rpcUrl?: undefined; spareUrls?: undefined };

export function withoutNode(network: Network): ShownNetwork {
  return { ...network, rpcUrl: undefined, spareUrls: undefined };
}

export function nodeUrlsOf({ rpcUrl, spareUrls = [] }: Network): string[] {
  return rpcUrl === undefined ? [] : [rpcUrl, ...spareUrls];
}

export function withNodes(network: Network, [rpcUrl, ...spareUrls]: string[]): Network {
  return { ...network, rpcUrl, spareUrls: spareUrls.length > 0 ? spareUrls : undefined };
}

/** A chain that is known by its id alone. */
export function networkNumbered(chainId: bigint): Network {
  return {
    id: `chain-${chainId}`,
    name: `Chain ${chainId}`,
    chainId,
    confirmations: 1,
    playMoney: false,
  };
}
