import { Fragment } from 'react';
import { callerRows, type Caller } from '#shared/caller';
import { visible } from '#shared/text';
import { Badge } from '../ui/Notice';

export function CallerCard({ caller }: { caller: Caller }) {
  return (
    <section className="caller stack tight small" aria-label="Who asks">
      <div className="row spread">
        <strong>Asked by another program</strong>
        <Badge tone="warning">Unverified</Badge>
      </div>
      <dl>
        {callerRows(caller).map(([label, value]) => (
          <Fragment key={label}>
            <dt className="soft">{label}</dt>
            <dd>{visible(value)}</dd>
          </Fragment>
        ))}
      </dl>
    </section>
  );
}
