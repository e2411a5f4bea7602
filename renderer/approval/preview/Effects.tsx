import type { ReactNode } from 'react';
import type { Currency } from '#shared/amount';
import type { Allowance, BalanceChange, TokenInfo } from '#shared/preview';
import { allowanceReach, assetAmount } from '#shared/preview-words';
import { Address } from '../../ui/Address';

interface EffectRowProps {
  label: ReactNode;
  /** The addresses involved, which need the row's whole width. */
  parties?: ReactNode;
  children: ReactNode;
}

export function EffectRow({ label, parties, children }: EffectRowProps) {
  return (
    <li>
      <span className="effect-label soft">{label}</span>
      <span className="effect-value">{children}</span>
      {parties}
    </li>
  );
}

function Party({ label, address }: { label: string; address: string }) {
  return (
    <span className="row spread small soft party effect-party">
      {label} <Address address={address} full />
    </span>
  );
}

/** Any token can take any symbol, so none is shown without its whole address. */
function TokenAddress({ token }: { token: TokenInfo }) {
  return <Party label="Token" address={token.address} />;
}

interface ChangeRowProps {
  change: BalanceChange;
  coin: Currency;
  isOwn: boolean;
}

export function ChangeRow({ change, coin, isOwn }: ChangeRowProps) {
  const { holder, asset, amount } = change;
  const ownLabel = amount < 0n ? 'You send' : 'You receive';
  return (
    <EffectRow
      label={isOwn ? ownLabel : <Address address={holder} />}
      parties={asset.kind !== 'eth' && <TokenAddress token={asset.token} />}
    >
      <strong className={isOwn && amount > 0n ? 'figure gain' : 'figure'}>
        {amount < 0n ? '−' : '+'}
        {assetAmount(asset, amount, coin)}
      </strong>
    </EffectRow>
  );
}

export function AllowanceRow({ allowance }: { allowance: Allowance }) {
  const { text, sweeping } = allowanceReach(allowance);
  const parties = (
    <>
      <Party label="Spender" address={allowance.spender} />
      <TokenAddress token={allowance.token} />
    </>
  );
  return (
    <EffectRow label="Allowance" parties={parties}>
      <strong className={sweeping ? 'sweeping' : undefined}>Can take {text}</strong>
    </EffectRow>
  );
}
