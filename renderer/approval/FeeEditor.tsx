import { useState } from 'react';
import type { Currency } from '#shared/amount';
import { GWEI, type FeeTerms } from '#shared/prompt';
import { Amount } from '../ui/Amount';
import { AmountField, amountIn, amountText } from '../ui/AmountField';
import { Button } from '../ui/Button';
import { Form } from '../ui/Field';

const GAS = { symbol: 'gas', decimals: 0 };

interface FeeLineProps {
  most: bigint;
  coin: Currency;
  onChange: () => void;
}

/** Beside the buttons, so that a changed fee is in view however long the request is. */
export function FeeLine({ most, coin, onChange }: FeeLineProps) {
  return (
    <div className="row spread">
      <span>
        <span className="soft">Fee, at most</span>{' '}
        <Amount amount={most} currency={coin} places={coin.decimals} />
      </span>
      <Button look="quiet" onClick={onChange}>
        Change fees
      </Button>
    </div>
  );
}

interface FeeEditorProps {
  fees: FeeTerms;
  onApply: (fees: FeeTerms) => void;
  onBack: () => void;
}

/** It approves nothing: the main process shows the changed transaction as a new question. */
export function FeeEditor({ fees, onApply, onBack }: FeeEditorProps) {
  const hasTip = fees.tip !== undefined;
  const [gasText, setGasText] = useState(amountText(fees.gasLimit, GAS));
  const [priceText, setPriceText] = useState(amountText(fees.perGas, GWEI));
  const [tipText, setTipText] = useState(amountText(fees.tip ?? 0n, GWEI));
  const gasLimit = amountIn(gasText, GAS);
  const [perGas, tip] = [amountIn(priceText, GWEI), amountIn(tipText, GWEI)];
  const isComplete = gasLimit !== undefined && perGas !== undefined && tip !== undefined;

  return (
    <Form onSubmit={() => isComplete && onApply({ gasLimit, perGas, tip })}>
      <div className="fee-fields">
        <AmountField label="Gas limit" currency={GAS} value={gasText} onChange={setGasText} />
        <AmountField
          label={hasTip ? 'Most per gas' : 'Gas price'}
          hint="gwei"
          currency={GWEI}
          value={priceText}
          onChange={setPriceText}
        />
        {hasTip && (
          <AmountField
            label="Tip per gas"
            hint="gwei"
            currency={GWEI}
            value={tipText}
            onChange={setTipText}
          />
        )}
      </div>
      <div className="approval-buttons">
        <Button onClick={onBack}>Back</Button>
        <Button type="submit" disabled={!isComplete}>
          Use these fees
        </Button>
      </div>
    </Form>
  );
}
