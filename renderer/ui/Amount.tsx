import { formatAmount, formatNumber, type Currency } from '#shared/amount';

interface AmountProps {
  amount: bigint;
  currency: Currency;
  /** Decimal places to show. The exact amount is in the tooltip. */
  places?: number;
  /** Shows it as a gain or a loss. */
  signed?: boolean;
}

export function Amount({ amount, currency, places = 4, signed = false }: AmountProps) {
  const isGain = signed && amount > 0n;
  return (
    <span className={isGain ? 'figure gain' : 'figure'} title={formatAmount(amount, currency)}>
      {isGain && '+'}
      {formatNumber(amount, currency, places)} <span className="unit">{currency.symbol}</span>
    </span>
  );
}
