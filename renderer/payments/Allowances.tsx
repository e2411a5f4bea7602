import { isUnlimited } from '#shared/amount';
import type { Allowance } from '#shared/payments';
import { useAction, useRead } from '../ipc/hooks';
import { useRefreshMs } from '../shell/session';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button } from '../ui/Button';
import { ErrorNotice } from '../ui/Notice';
import { Panel } from './Panel';
import { useSender } from './sender';

export function Allowances({ canSign }: { canSign: boolean }) {
  const sender = useSender();
  const allowances = useRead('allowances', sender, { on: ['balances'], everyMs: useRefreshMs() });
  const revoke = useAction('revokeAllowance');
  const open = allowances.isSuccess ? allowances.data.filter(({ amount }) => amount > 0n) : [];
  const note = {
    pending: 'Reading allowances…',
    error: `They could not be read. ${allowances.error?.message ?? ''}`,
    success:
      open.length > 0
        ? 'An escrow takes PKT only for stakes that you sign, and only up to its allowance.'
        : 'No escrow that you have used may take PKT from this account.',
  }[allowances.status];

  return (
    <Panel title="Escrow allowances">
      <p className="payments-note">{note}</p>
      {open.length > 0 && (
        <ul className="list">
          {open.map((allowance) => (
            <li key={allowance.escrow} className="list-row">
              <span className="grow payments-amount">
                <Limit {...allowance} />
              </span>
              <span className="row small soft">
                Escrow <Address address={allowance.escrow} />
              </span>
              <Button
                disabled={!canSign || revoke.isPending}
                busy={revoke.isPending && revoke.variables.escrow === allowance.escrow}
                onClick={() => revoke.mutate({ ...sender, escrow: allowance.escrow })}
              >
                Revoke
              </Button>
            </li>
          ))}
        </ul>
      )}
      <ErrorNotice error={revoke.error} />
    </Panel>
  );
}

function Limit({ amount, currency }: Allowance) {
  if (isUnlimited(amount)) return `Unlimited ${currency.symbol}`;
  return <Amount amount={amount} currency={currency} />;
}
