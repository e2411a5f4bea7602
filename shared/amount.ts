export interface Currency {
  symbol: string;
  decimals: number;
}

export const ETH: Currency = { symbol: 'ETH', decimals: 18 };
export const PKT: Currency = { symbol: 'PKT', decimals: 18 };
export const ONE_PKT = 10n ** 18n;
export const MAX_DECIMALS = 36;

/** "No limit" is written as the largest number of some width; 96 bits is the least in use. */
export function isUnlimited(amount: unknown): boolean {
  return typeof amount === 'bigint' && (amount === 2n ** 96n - 1n || amount >= 2n ** 128n - 1n);
}

/**
 * "1,234.5". Exact unless `places` is given; then it is cut towards zero, and an amount too small
 * to show reads "<0.0001" instead of "0".
 */
export function formatNumber(amount: bigint, { decimals }: Currency, places = decimals): string {
  const size = amount < 0n ? -amount : amount;
  const unit = 10n ** BigInt(decimals);
  const whole = (size / unit).toLocaleString('en-US');
  const digits = (size % unit).toString().padStart(decimals, '0');
  const fraction = digits.slice(0, places).replace(/0+$/, '');
  const text = fraction ? `${whole}.${fraction}` : whole;
  const sign = amount < 0n ? '−' : '';
  return text === '0' && size > 0n ? `${sign}<0.${'1'.padStart(places, '0')}` : sign + text;
}

export function formatAmount(amount: bigint, currency: Currency, places?: number): string {
  return `${formatNumber(amount, currency, places)} ${currency.symbol}`;
}

export function formatBasisPoints(basisPoints: number): string {
  return `${basisPoints / 100}%`;
}
