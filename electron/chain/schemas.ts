// What Hongbao reads of a node's answers.
import * as z from 'zod';
import { bytes32Schema, hexSchema, quantity } from '#shared/primitives';

export const count = quantity.transform(Number);

export const blockSchema = z.object({
  number: count,
  hash: bytes32Schema,
  timestamp: quantity,
  gasLimit: quantity,
  baseFeePerGas: quantity.nullish(),
});
export type Block = z.output<typeof blockSchema>;

export const logSchema = z.object({
  address: hexSchema,
  topics: z.array(bytes32Schema),
  data: hexSchema,
  blockNumber: count,
  transactionHash: bytes32Schema,
});

export const receiptSchema = z.object({
  transactionHash: bytes32Schema,
  blockNumber: count,
  blockHash: bytes32Schema.nullish(),
  status: count,
  gasUsed: quantity,
  effectiveGasPrice: quantity.nullish(),
  logs: z.array(logSchema).default([]),
});
export type Receipt = z.output<typeof receiptSchema>;

/** EIP-1559 fees, or one gas price on a chain without them. */
export type Fees = { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint } | { gasPrice: bigint };
