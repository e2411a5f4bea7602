import { Info, ScrollText } from 'lucide-react';
import { useState } from 'react';
import { outcomeInWords, type AuditCheck, type AuditRecord } from '#shared/audit';
import { callerRows } from '#shared/caller';
import { visible } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { Address, Identicon } from '../ui/Address';
import { Button } from '../ui/Button';
import { CopyButton } from '../ui/CopyButton';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { Badge, ErrorNotice, Notice, type Tone } from '../ui/Notice';
import { Empty, Loaded } from '../ui/Placeholder';
import { VirtualList } from '../ui/VirtualList';
import { Section } from './Section';

const TONES: Partial<Record<AuditRecord['outcome'], Tone>> = {
  signed: 'good',
  refused: 'warning',
  failed: 'danger',
};

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
const when = ({ time }: AuditRecord) =>
  new Date(time).toLocaleString([], { dateStyle: 'medium', timeStyle: 'medium' });

/** A caller's method as it named it; the wallet's own requests in words. */
function titleOf({ action, details, caller }: AuditRecord): string {
  if (caller) return visible(action);
  return visible(
    action === 'sign typed-data' ? `Sign “${details?.type ?? ''}”` : capitalised(action),
  );
}

function askerOf({ caller }: AuditRecord): string {
  return caller ? visible(caller.origin ?? caller.userAgent ?? 'Another program') : 'Hongbao';
}

export function AuditLog() {
  // By the clock, since commands write to it too.
  const log = useRead('auditLog', undefined, { on: [], everyMs: 2000 });
  const check = useAction('checkAuditLog');
  const [opened, setOpened] = useState<AuditRecord>();
  return (
    <Section
      title="Audit log"
      about="Every request and who decided it, your games and payments too. Each entry seals the one before, so edits show."
      actions={
        <Button busy={check.isPending} onClick={() => check.mutate(undefined)}>
          Check the log
        </Button>
      }
    >
      <ErrorNotice error={check.error} />
      {check.data && <CheckResult check={check.data} />}
      {log.data?.problem && (
        <Notice tone="danger">
          {log.data.problem} Until that is put right, other programs are refused and your own
          requests go unrecorded.
        </Notice>
      )}
      <Loaded query={log} busy="Reading the log…" failed="The log could not be read">
        {({ requests }) =>
          requests.length === 0 ? (
            <Empty icon={ScrollText} title="Nothing yet">
              The first request for a signature will appear here.
            </Empty>
          ) : (
            <div className="card flush">
              <VirtualList
                label="Latest requests"
                items={requests}
                keyOf={({ request }) => request}
                rowHeight={62}
                visibleRows={7}
              >
                {(record) => <Row record={record} onOpen={() => setOpened(record)} />}
              </VirtualList>
            </div>
          )
        }
      </Loaded>
      {opened && <Details record={opened} onClose={() => setOpened(undefined)} />}
    </Section>
  );
}

function CheckResult({ check: { entries, fingerprint, problems } }: { check: AuditCheck }) {
  if (problems.length > 0) {
    return (
      <Notice tone="danger">
        <strong>The log is not whole.</strong>
        {problems.map((problem) => (
          <p key={problem}>{problem}</p>
        ))}
      </Notice>
    );
  }
  return (
    <Notice tone="good">
      The log is whole: {entries === 1 ? '1 entry' : `${entries.toLocaleString('en-US')} entries`}.
      {fingerprint && (
        <>
          {' '}
          Keep this fingerprint somewhere else, and even a rewritten log will show.
          <span className="row small">
            <code>{fingerprint}</code>
            <CopyButton text={fingerprint} what="fingerprint" />
          </span>
        </>
      )}
    </Notice>
  );
}

function Row({ record, onOpen }: { record: AuditRecord; onOpen: () => void }) {
  return (
    <button type="button" className="list-row" onClick={onOpen}>
      {record.account ? (
        <Identicon address={record.account} />
      ) : (
        <Info className="soft signer-no-account" />
      )}
      <span className="stack close grow">
        <strong className="clipped">{titleOf(record)}</strong>
        <span className="small soft clipped">
          {when(record)} · <bdi>{askerOf(record)}</bdi>
        </span>
      </span>
      <Badge tone={TONES[record.outcome]}>
        {capitalised(outcomeInWords({ ...record, unlockedBy: undefined }))}
      </Badge>
    </button>
  );
}

function Details({ record, onClose }: { record: AuditRecord; onClose: () => void }) {
  const { account, caller, details = {}, problem } = record;
  return (
    <Dialog title={titleOf(record)} wide onClose={onClose}>
      {problem && <Notice tone="warning">{visible(problem)}</Notice>}
      <Facts>
        <Fact label="Outcome">{capitalised(outcomeInWords(record))}</Fact>
        <Fact label="Time">{when(record)}</Fact>
        {account && (
          <Fact label="Account">
            <Address address={account} full />
          </Fact>
        )}
        {(caller ? callerRows(caller) : []).map(([label, value]) => (
          <Fact key={label} label={label}>
            {visible(value)}
          </Fact>
        ))}
        {Object.entries(details).map(([label, value]) => (
          <Fact key={label} label={capitalised(visible(label))}>
            <code>{visible(value)}</code>
          </Fact>
        ))}
      </Facts>
    </Dialog>
  );
}
