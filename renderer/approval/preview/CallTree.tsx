import { formatAmount, type Currency } from '#shared/amount';
import type { CallRow, Rehearsal } from '#shared/preview';
import { gasText } from '#shared/preview-words';
import { shorten } from '#shared/text';
import { Badge } from '../../ui/Notice';

/** The window is narrow. Deeper frames stay here, and give their depth in words. */
const MAX_INDENT = 6;

export function CallTree({ rehearsal }: { rehearsal: Rehearsal }) {
  const { calls, callsLeftOut: leftOut, coin } = rehearsal;
  return (
    <div className="card">
      <h2>Calls</h2>
      <ol className="call-tree" aria-label="Calls">
        {calls.map((call, index) => (
          <li
            key={index}
            aria-level={call.depth + 1}
            style={{ paddingLeft: `${Math.min(call.depth, MAX_INDENT)}em` }}
          >
            <Call call={call} coin={coin} />
          </li>
        ))}
      </ol>
      {leftOut > 0 && (
        <p className="small soft">{leftOut.toLocaleString('en-US')} more calls are not listed.</p>
      )}
    </div>
  );
}

function Call({ call, coin }: { call: CallRow; coin: Currency }) {
  const { type, depth, from, to, value, gas, gasUsed, method, input, output, error, undone } = call;
  const facts = {
    Depth: depth > MAX_INDENT ? String(depth) : undefined,
    From: from,
    To: to,
    Value: formatAmount(value, coin),
    Gas: `${gasUsed.toLocaleString('en-US')} of ${gasText(gas)}`,
    Input: input,
    Output: output,
    Error: error,
  };
  return (
    <details>
      <summary>
        <code>
          {type} {shorten(to)} <strong>{method}</strong>
        </code>{' '}
        {error ? <Badge tone="danger">Failed</Badge> : undone && <Badge>Undone</Badge>}
      </summary>
      <dl className="small">
        {Object.entries(facts)
          .filter(([, text]) => text !== undefined)
          .map(([label, text]) => (
            <div key={label}>
              <dt className="soft">{label}</dt>
              <dd>
                <code>{text}</code>
              </dd>
            </div>
          ))}
      </dl>
    </details>
  );
}
