import { ExternalLink, FastForward, X } from 'lucide-react';
import { formatAmount } from '#shared/amount';
import { coinOf } from '#shared/known-networks';
import type { ActivityItem, Purpose, Status } from '#shared/payments';
import { formatMoment, shorten } from '#shared/text';
import { useAction } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button, IconButton } from '../ui/Button';
import { CopyButton } from '../ui/CopyButton';
import { Badge, ErrorNotice, Notice, type Tone } from '../ui/Notice';
import { useContacts, useSender } from './sender';

const TITLES: Record<Exclude<Purpose['kind'], 'payment'>, string> = {
  start: 'Start a game',
  reveal: 'Put a game’s secret on-chain',
  settle: 'Settle a game',
  expire: 'Close a game',
  deploy: 'Deploy the pkt.red contracts',
  allow: 'Allow an escrow to take PKT',
  revoke: 'Revoke an escrow’s allowance',
  call: 'Transaction',
};

const TONES: Record<Status, Tone> = {
  pending: 'warning',
  confirmed: 'good',
  failed: 'danger',
  replaced: 'plain',
};

function statusWords({ status, change, confirmations }: ActivityItem, needed: number): string {
  switch (status) {
    case 'pending':
      if (change === 'cancelled') return 'Cancelling';
      return confirmations ? `Pending: ${confirmations} of ${needed} blocks` : 'Pending';
    case 'replaced':
      return change === 'cancelled' ? 'Cancelled' : 'Replaced';
    case 'confirmed':
      return 'Confirmed';
    case 'failed':
      return 'Failed';
  }
}

export function ActivityRow({ item }: { item: ActivityItem }) {
  const { id, purpose, status, hash, change, fee, problem } = item;
  const { network, accounts } = useSession();
  const target = { ...useSender(), id };
  const speedUp = useAction('speedUpTransaction');
  const cancel = useAction('cancelTransaction');
  const explore = useAction('openExplorer');
  const isPayee = ({ address }: { address: string }) => address === purpose.to;
  const name = useContacts().data?.find(isPayee)?.name ?? accounts.find(isPayee)?.label;
  const isWaiting = status === 'pending' && item.confirmations === undefined;
  const isBusy = speedUp.isPending || cancel.isPending;
  const details = [
    formatMoment(item.createdAt),
    change === 'sped-up' && 'sped up',
    fee !== undefined && `fee ${formatAmount(fee, coinOf(network), 7)}`,
  ].filter(Boolean);

  return (
    <li className="activity-row">
      <div className="row wide">
        <div className="stack close grow">
          <div className="row">
            <span className="payments-amount">
              {purpose.kind === 'payment' ? (
                <Amount {...purpose} places={6} />
              ) : (
                TITLES[purpose.kind]
              )}
            </span>
            {purpose.kind === 'payment' && <span className="soft">to</span>}
            {purpose.to && <Address address={purpose.to} name={name} />}
          </div>
          <div className="row small soft">
            <span>{details.join(' · ')} ·</span>
            <code title={hash}>{shorten(hash)}</code>
            <CopyButton text={hash} what="transaction hash" />
            {network.explorerUrl && (
              <IconButton
                icon={ExternalLink}
                label="View in the explorer"
                onClick={() => explore.mutate(hash)}
              />
            )}
          </div>
        </div>
        <span role="status">
          <Badge tone={TONES[status]}>{statusWords(item, network.confirmations)}</Badge>
        </span>
      </div>
      {problem && <Notice tone={status === 'replaced' ? 'plain' : 'warning'}>{problem}</Notice>}
      {isWaiting && (
        <div className="row">
          <Button
            icon={FastForward}
            busy={speedUp.isPending}
            disabled={isBusy}
            onClick={() => speedUp.mutate(target)}
          >
            Speed up
          </Button>
          {change !== 'cancelled' && (
            <Button
              icon={X}
              busy={cancel.isPending}
              disabled={isBusy}
              onClick={() => cancel.mutate(target)}
            >
              Cancel
            </Button>
          )}
        </div>
      )}
      <ErrorNotice
        error={(speedUp.submittedAt > cancel.submittedAt ? speedUp : cancel).error ?? explore.error}
      />
    </li>
  );
}
