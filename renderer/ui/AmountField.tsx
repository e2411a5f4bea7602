import { useRef, useState, type ReactNode } from 'react';
import { formatNumber, type Currency } from '#shared/amount';
import { readAmount } from '#shared/amount-input';
import { toFailure } from '#shared/errors';
import { Button } from './Button';
import { TextField } from './Field';

/** An amount as text that has only the one reading. */
export function amountText(amount: bigint, currency: Currency): string {
  return formatNumber(amount, currency).replaceAll(',', '');
}

function interpret(text: string, currency: Currency): { readings: bigint[]; problem?: string } {
  try {
    return { readings: text.trim() === '' ? [] : readAmount(text, currency) };
  } catch (error) {
    return { readings: [], problem: toFailure(error).message };
  }
}

/** What the text means; nothing while it is empty, wrong or open to two readings. */
export function amountIn(text: string, currency: Currency): bigint | undefined {
  const { readings } = interpret(text, currency);
  return readings.length === 1 ? readings[0] : undefined;
}

interface AmountFieldProps {
  label: string;
  currency: Currency;
  value: string;
  onChange: (text: string) => void;
  hint?: ReactNode;
}

export function AmountField({ currency, ...field }: AmountFieldProps) {
  const [isTyping, setTyping] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const { readings, problem } = interpret(field.value, currency);
  const choose = (reading: bigint) => {
    field.onChange(amountText(reading, currency));
    // The chosen button is about to go, and would take the keyboard's place with it.
    input.current?.focus();
  };
  return (
    <div className="stack tight">
      <TextField
        {...field}
        ref={input}
        inputMode="decimal"
        autoComplete="off"
        onKeyDown={({ key }) => setTyping(key !== 'Enter')}
        problem={isTyping ? undefined : problem}
        onFocus={() => setTyping(true)}
        onBlur={() => setTyping(false)}
      />
      {readings.length > 1 && (
        <div className="row wrap" role="group" aria-label="Which amount do you mean?">
          <span role="alert">Which do you mean?</span>
          <div className="row wrap">
            {readings.map((reading) => (
              <Button key={reading} onClick={() => choose(reading)}>
                {amountText(reading, currency)} {currency.symbol}
              </Button>
            ))}
          </div>
        </div>
      )}
    </div>
  );
}
