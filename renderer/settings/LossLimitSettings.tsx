import { useState } from 'react';
import { PKT, formatAmount } from '#shared/amount';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { AmountField, amountIn } from '../ui/AmountField';
import { Button } from '../ui/Button';
import { Form } from '../ui/Field';
import { Badge, ErrorNotice } from '../ui/Notice';

export function LossLimitSettings() {
  const { network } = useSession();
  const status = useRead('lossLimit', undefined, { on: ['games'], scope: network.id });
  const set = useAction('setLossLimit');
  const [text, setText] = useState('');
  const amount = amountIn(text, PKT);
  const { limit, used = 0n } = status.data ?? {};

  return (
    <section className="card stack" aria-labelledby="loss-limit">
      <div className="stack tight">
        <div className="row">
          <h2 id="loss-limit">Daily loss limit</h2>
          {limit === undefined ? (
            <Badge>Off</Badge>
          ) : (
            <Badge tone="good">{formatAmount(limit, PKT)}</Badge>
          )}
        </div>
        <p className="soft">
          Hongbao will not sign a stake that could take your losses in 24 hours past it. Lost or in
          play on {network.name} so far: {formatAmount(used, PKT, 2)}.
        </p>
      </div>
      <Form
        onSubmit={() =>
          amount !== undefined && set.mutate(amount, { onSuccess: () => setText('') })
        }
      >
        <AmountField label="Limit in PKT" currency={PKT} value={text} onChange={setText} />
        <ErrorNotice error={set.error ?? status.error} />
        <div className="row">
          <Button type="submit" disabled={amount === undefined}>
            Set limit
          </Button>
          {limit !== undefined && (
            <Button look="quiet" onClick={() => set.mutate(undefined)}>
              Remove limit
            </Button>
          )}
        </div>
      </Form>
    </section>
  );
}
