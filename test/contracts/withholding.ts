import { PROVIDER_SEAT } from '#electron/chain/contracts/escrow';

export const EVERYONE = [0, 1, 2, 3, 4, PROVIDER_SEAT];

/** Rounding down five shares moves at most four units, and so does rounding the fee's fifths. */
export const ROUNDING = 8n;

export const sumOver = (seats, gains) => seats.reduce((sum, seat) => sum + gains[seat], 0n);

/** Plays a running game to its expiry, with everyone but the withholders on record in time. */
export async function gainsIfWithheld(table, withholders) {
  for (const seat of EVERYONE) if (!withholders.includes(seat)) await table.reveal(seat);
  await table.passProviderDeadline();
  await table.expire();
  return table.gains();
}
