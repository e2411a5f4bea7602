import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasCode, toFailure } from '#shared/errors';
import type { Network } from '#shared/network';

export type Tone = 'plain' | 'good' | 'warning' | 'danger';

const ICONS: Record<Tone, LucideIcon> = {
  plain: Info,
  good: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

export function Notice({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }) {
  const Icon = ICONS[tone];
  return (
    <div className={`notice tone-${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon />
      <div>{children}</div>
    </div>
  );
}

/** Why something failed, if it did. The user's own "no" is not shown as an error. */
export function ErrorNotice({ error }: { error: Error | null }) {
  if (!error || hasCode(error, 'cancelled')) return null;
  return (
    <Notice tone={hasCode(error, 'rejected') ? 'plain' : 'danger'}>
      {toFailure(error).message}
    </Notice>
  );
}

export function Badge({
  tone = 'plain',
  icon: Icon,
  children,
}: {
  tone?: Tone;
  icon?: LucideIcon;
  children: ReactNode;
}) {
  return (
    <span className={`badge tone-${tone}`}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}

export function NetworkName({ network }: { network: Network }) {
  return (
    <span className="row end">
      <bdi className="clipped">{network.name}</bdi>
      {network.playMoney ? (
        <Badge tone="warning">Play money</Badge>
      ) : (
        <Badge>Chain {network.chainId.toString()}</Badge>
      )}
    </span>
  );
}
