import type * as z from 'zod';
import { address, fields, integer, word } from './fields';

/** What running a transaction needs of a block, as a node gives it. */
export const headerShape = {
  number: integer,
  timestamp: integer,
  gasLimit: integer,
  gasUsed: integer.optional(),
  miner: address.optional(),
  hash: word.optional(),
  parentHash: word.optional(),
  sha3Uncles: word.optional(),
  difficulty: integer.optional(),
  mixHash: word.optional(),
  baseFeePerGas: integer.optional(),
  excessBlobGas: integer.optional(),
  blobGasUsed: integer.optional(),
  parentBeaconBlockRoot: word.optional(),
  requestsHash: word.optional(),
  slotNumber: integer.optional(),
};

export const headerSchema = fields(headerShape);
export type Header = z.output<typeof headerSchema>;
