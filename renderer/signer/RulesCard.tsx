import { useState } from 'react';
import type { SecretsView } from '#shared/ipc/signer';
import { visible } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { Badge, ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Section } from './Section';
import { VaultDialog } from './VaultDialog';

export function RulesCard({ secrets }: { secrets: SecretsView }) {
  const { rules } = secrets;
  const { data: status } = useRead('signerStatus', undefined, { on: ['signer'] });
  const choose = useAction('chooseRules');
  const switchOff = useAction('switchOffRules');
  const [isReading, setReading] = useState(false);
  const isOn = rules !== null && rules.offBecause === undefined;

  return (
    <Section
      title="Rules"
      badge={isOn ? <Badge tone="good">On</Badge> : <Badge>Off</Badge>}
      about="A Clef rules file can approve or reject other programs’ requests for you. Stakes always come to you."
      actions={
        <>
          {rules && <Button onClick={() => setReading(true)}>Read</Button>}
          {rules?.isSwitchedOn ? (
            <Button onClick={() => switchOff.mutate(undefined)}>Switch off</Button>
          ) : (
            <Button onClick={() => choose.mutate(undefined, { onSuccess: setReading })}>
              Choose file
            </Button>
          )}
        </>
      }
    >
      <ErrorNotice error={choose.error ?? switchOff.error} />
      {rules?.offBecause && <Notice tone="warning">{visible(rules.offBecause)}</Notice>}
      {rules && (
        <Facts>
          <Fact label="File">
            <code>{visible(rules.path)}</code>
          </Fact>
        </Facts>
      )}
      {status && status.notices.length > 0 && (
        <details>
          <summary>Messages from rules and the signer</summary>
          <ul className="stack tight small signer-notices">
            {status.notices.map(({ id, level, text }) => (
              <li key={id}>
                {level === 'error' && <Badge tone="danger">Problem</Badge>} {visible(text)}
              </li>
            ))}
          </ul>
        </details>
      )}
      {isReading && <RulesDialog secrets={secrets} isOn={isOn} onClose={() => setReading(false)} />}
    </Section>
  );
}

/** Tabs and line ends keep their meaning; any other control character is spelled out. */
const shown = (source: string) =>
  source.replaceAll('\t', '  ').split(/\r?\n/).map(visible).join('\n');

function RulesDialog({
  secrets,
  isOn,
  onClose,
}: {
  secrets: SecretsView;
  isOn: boolean;
  onClose: () => void;
}) {
  // Read once for each opening, so that the text cannot change under the reader.
  const [opening] = useState(() => crypto.randomUUID());
  const file = useRead('readRules', undefined, { on: [], scope: opening });
  const attest = useAction('attestRules');
  const [isOpeningVault, setOpeningVault] = useState(false);
  return (
    <Dialog title="Rules file" wide onClose={onClose}>
      <Loaded query={file} busy="Reading…" failed="The file could not be read">
        {({ source, sha256 }) => (
          <>
            <pre className="signer-source" tabIndex={0} role="region" aria-label="Its text">
              <code>{shown(source)}</code>
            </pre>
            <p className="small soft">
              SHA-256 <code>{sha256}</code>
            </p>
            <ErrorNotice error={attest.error} />
            {secrets.vault !== 'open' ? (
              <Button onClick={() => setOpeningVault(true)}>
                {secrets.vault === 'absent' ? 'Create' : 'Open'} the vault to attest
              </Button>
            ) : (
              !isOn && (
                <Button
                  look="primary"
                  busy={attest.isPending}
                  onClick={() => attest.mutate(sha256, { onSuccess: onClose })}
                >
                  Attest and switch on
                </Button>
              )
            )}
          </>
        )}
      </Loaded>
      {isOpeningVault && (
        <VaultDialog isNew={secrets.vault === 'absent'} onClose={() => setOpeningVault(false)} />
      )}
    </Dialog>
  );
}
