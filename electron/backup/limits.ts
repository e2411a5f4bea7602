export const MAX_ZIP_BYTES = 128 * 2 ** 20;
export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
export const MAX_ENTRIES = 50_000;
/** Ends the unpacking of an entry that holds far more than it claims. */
export const MAX_UNPACK_SECONDS = 60;
