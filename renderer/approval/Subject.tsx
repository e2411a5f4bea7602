import type { ReactNode } from 'react';
import type { PromptView } from '#shared/ipc/approval';
import type { Fact as PromptFact, FactValue } from '#shared/prompt';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Fact, Facts } from '../ui/Facts';
import { NetworkName, Notice } from '../ui/Notice';
import { CallerCard } from './CallerCard';
import { TransactionPreview } from './preview/TransactionPreview';

function Value({ value }: { value: FactValue }) {
  switch (value.kind) {
    case 'text':
      return value.text;
    case 'code':
      return <code>{value.text}</code>;
    case 'amount':
      // In full: nothing is rounded in what the user approves.
      return (
        <Amount amount={value.amount} currency={value.currency} places={value.currency.decimals} />
      );
    case 'address':
      return (
        <span className="stack close party">
          {value.name && <bdi>{value.name}</bdi>}
          <Address address={value.address} full />
        </span>
      );
  }
}

function rowsOf(facts: PromptFact[]) {
  return facts.map(({ label, value, prominent }, index) => (
    <Fact key={index} label={label} prominent={prominent}>
      <Value value={value} />
    </Fact>
  ));
}

/** The hashes come last, and on some devices they are all that there is to compare. */
function showEnd(details: HTMLDetailsElement | null): void {
  details?.scrollIntoView({ block: 'end' });
}

/** `comparing` is set while a device shows the request, and opens what the device will display. */
export function Subject({
  subject,
  preview,
  comparing,
  children,
}: Pick<PromptView, 'subject' | 'preview'> & { comparing: boolean; children: ReactNode }) {
  const { title, summary, network, facts, warnings, dangers, outside, signedFields } = subject;
  return (
    <>
      <div className="stack tight">
        <h1>{title}</h1>
        <p className="soft">{summary}</p>
      </div>
      {outside && <CallerCard caller={outside.caller} />}
      {dangers?.map((danger) => (
        <Notice key={danger} tone="danger">
          {danger}
        </Notice>
      ))}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {preview && <TransactionPreview preview={preview} />}
      {facts.length > 0 && (
        <div className="card">
          <Facts>
            {network && (
              <Fact label="Network">
                <NetworkName network={network} />
              </Fact>
            )}
            {rowsOf(facts)}
          </Facts>
        </div>
      )}
      {children}
      {signedFields.length > 0 && (
        <details open={comparing} ref={comparing ? showEnd : undefined}>
          <summary>Exactly what is signed</summary>
          <div className="card">
            <Facts>{rowsOf(signedFields)}</Facts>
          </div>
        </details>
      )}
    </>
  );
}
