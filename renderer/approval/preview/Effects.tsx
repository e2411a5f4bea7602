import type { ReactNode } from 'react';
import type { Allowance, BalanceChange, TokenInfo } from '#shared/preview';
import { allowanceReach, assetAmount } from '#shared/preview-words';
import { Address } from '../../ui/Address';

export function EffectRow({ label, children }: { label: ReactNode; children: ReactNode }) {
  return (
    <li>
      <span className="effect-label soft">{label}</span>
      <span className="effect-value">{children}</span>
    </li>
  );
}

function Party({ label, address }: { label: string; address: string }) {
  return (
    <span className="row small soft party">
      {label} <Address address={address} full />
    </span>
  );
}

/** Any token can take any symbol, so none is shown without its whole address. */
function TokenAddress({ token }: { token: TokenInfo }) {
  return <Party label="Token" address={token.address} />;
}

export function ChangeRow({ change, isOwn }: { change: BalanceChange; isOwn: boolean }) {
  const { holder, asset, amount } = change;
  const ownLabel = amount < 0n ? 'You send' : 'You receive';
  return (
    <EffectRow label={isOwn ? ownLabel : <Address address={holder} />}>
      <strong className={isOwn && amount > 0n ? 'figure gain' : 'figure'}>
        {amount < 0n ? '−' : '+'}
        {assetAmount(asset, amount)}
      </strong>
      {asset.kind !== 'eth' && <TokenAddress token={asset.token} />}
    </EffectRow>
  );
}

export function AllowanceRow({ allowance }: { allowance: Allowance }) {
  const { text, sweeping } = allowanceReach(allowance);
  return (
    <EffectRow label="Allowance">
      <strong className={sweeping ? 'sweeping' : undefined}>Can take {text}</strong>
      <Party label="Spender" address={allowance.spender} />
      <TokenAddress token={allowance.token} />
    </EffectRow>
  );
}
