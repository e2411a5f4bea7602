import { Check, Copy, QrCode as QrIcon } from 'lucide-react';
import { useState } from 'react';
import { Button } from '../ui/Button';
import { useCopy } from '../ui/CopyButton';
import { Dialog } from '../ui/Dialog';
import { QrCode } from '../ui/QrCode';

/** While nobody has come, sending the link is the one thing to do. */
export function InviteCard({ invite, isFirstStep }: { invite: string; isFirstStep: boolean }) {
  const { copy, copied } = useCopy(invite);
  const [isEnlarged, setEnlarged] = useState(false);
  const code = <QrCode text={invite} label="QR code of the invite" />;
  return (
    <section className="card stack tight party-invite" aria-labelledby="party-invite">
      <h2 id="party-invite">
        {isFirstStep ? 'Send your friends this link' : 'Invite more friends'}
      </h2>
      {isFirstStep && code}
      <code>{invite}</code>
      <div className="row">
        <Button
          look={isFirstStep ? 'primary' : 'plain'}
          className="grow"
          icon={copied ? Check : Copy}
          onClick={copy}
        >
          {copied ? 'Copied' : 'Copy the link'}
        </Button>
        {!isFirstStep && (
          <Button icon={QrIcon} onClick={() => setEnlarged(true)}>
            QR code
          </Button>
        )}
      </div>
      {isEnlarged && (
        <Dialog title="The invite" onClose={() => setEnlarged(false)}>
          {code}
          <p className="soft">Whoever has it can come to the door. You choose who is let in.</p>
        </Dialog>
      )}
    </section>
  );
}
