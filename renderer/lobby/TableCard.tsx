import { Scale, TriangleAlert } from 'lucide-react';
import { PKT, formatAmount, formatBasisPoints } from '#shared/amount';
import { SEATS, type RuleSet } from '#shared/game/rules';
import type { TableListing } from '#shared/game/view';
import { counted, formatDuration } from '#shared/text';
import { Amount } from '../ui/Amount';
import { Button } from '../ui/Button';
import { Badge, Notice } from '../ui/Notice';

export function RulesBadge({ rules }: { rules: RuleSet }) {
  return rules === 'fair' ? (
    <Badge tone="good" icon={Scale}>
      Fair rules
    </Badge>
  ) : (
    <Badge tone="warning" icon={TriangleAlert}>
      Classic rules
    </Badge>
  );
}

export function TableCard({ table, onChoose }: { table: TableListing; onChoose: () => void }) {
  const { terms, seated, revealWindow, objection } = table;
  return (
    <li className="card stack table-card">
      <div className="stack tight">
        <RulesBadge rules={terms.rules} />
        <div className="table-card-stake">
          <Amount amount={terms.amount} currency={PKT} />
        </div>
        <p className="soft">
          {terms.rules === 'fair' ? 'Nobody can steer the draw.' : 'A chosen secret can beat it.'}
          <br />
          {terms.feeBps === 0 ? 'No' : formatBasisPoints(terms.feeBps)} fee,{' '}
          {formatDuration(revealWindow)} to reveal.
        </p>
      </div>
      <div className="row small soft">
        <span className="seat-dots" aria-hidden="true">
          {Array.from({ length: SEATS }, (_, seat) => (
            <i key={seat} className={seat < seated ? 'taken' : undefined} />
          ))}
        </span>
        {counted(SEATS - seated, 'seat')} free
      </div>
      {objection ? (
        <Notice tone="danger">Not safe to join. {objection}</Notice>
      ) : (
        <Button
          aria-label={`Take a seat: ${formatAmount(terms.amount, PKT)}, ${terms.rules} rules`}
          onClick={onChoose}
        >
          Take a seat
        </Button>
      )}
    </li>
  );
}
