import type { Deployment } from '#shared/network';
import type { ChainReader } from '../reader';
import { FirstEscrow } from './first-escrow';
import { SecondEscrow } from './second-escrow';

export type AnyEscrow = FirstEscrow | SecondEscrow;

export function escrowOf(reader: ChainReader, { escrow, escrowVersion }: Deployment): AnyEscrow {
  return escrowVersion === 2 ? new SecondEscrow(reader, escrow) : new FirstEscrow(reader, escrow);
}
