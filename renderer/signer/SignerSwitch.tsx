import { useState } from 'react';
import type { SignerView } from '#shared/ipc/signer';
import type { SignerSettings } from '#shared/signer';
import { counted } from '#shared/text';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { CopyButton } from '../ui/CopyButton';
import { Fact, Facts } from '../ui/Facts';
import { Badge, ErrorNotice, Notice } from '../ui/Notice';
import { Section } from './Section';
import { SignerOptions } from './SignerOptions';

const ENDPOINTS = [
  ['ipc', 'Clef API, socket'],
  ['http', 'Clef API, HTTP'],
  ['wallet', 'Wallet endpoint'],
] as const;

export function SignerSwitch() {
  const { network } = useSession();
  const { data: view, error } = useRead('signerStatus', undefined, { on: ['signer'] });
  const change = useAction('changeSigner');
  const [isChoosing, setChoosing] = useState(false);
  const isOn = view?.settings.on ?? false;
  const save = (settings: Partial<SignerSettings>) => change.mutate(settings);

  const state = view?.problem ? (
    <Badge tone="danger">Not listening</Badge>
  ) : (
    <Badge tone="good">On</Badge>
  );
  return (
    <Section
      title="Sign for other programs"
      badge={isOn ? state : <Badge>Off</Badge>}
      about={`geth, cast or your own scripts can ask for signatures on ${network.name}. They never see a key or a password.`}
      actions={
        <>
          <Button disabled={!view} onClick={() => setChoosing(true)}>
            Options
          </Button>
          <Button
            look={isOn ? 'plain' : 'primary'}
            disabled={!view}
            busy={change.isPending}
            onClick={() => save({ on: !isOn })}
          >
            {isOn ? 'Switch off' : 'Switch on'}
          </Button>
        </>
      }
    >
      <ErrorNotice error={change.error ?? error} />
      {view?.problem && <Notice tone="danger">{view.problem}</Notice>}
      {view?.addresses.ipc && <Connections view={view} />}
      {view && isChoosing && (
        <SignerOptions settings={view.settings} onClose={() => setChoosing(false)} />
      )}
    </Section>
  );
}

function Connections({ view: { addresses, permissions } }: { view: SignerView }) {
  const revoke = useAction('revokePermission');
  return (
    <Facts>
      {ENDPOINTS.map(([key, label]) => {
        const address = addresses[key];
        return (
          address && (
            <Fact key={key} label={label}>
              <span className="row end">
                <code>{address}</code>
                <CopyButton text={address} what={label} />
              </span>
            </Fact>
          )
        );
      })}
      {permissions.map(({ origin, accounts }) => (
        <Fact key={origin} label={origin ?? 'Programs on this computer'}>
          <span className="row end">
            Can see {counted(accounts.length, 'account')}
            <Button look="quiet" onClick={() => revoke.mutate(origin)}>
              Revoke
            </Button>
          </span>
        </Fact>
      ))}
    </Facts>
  );
}
