import { Check, Copy, UserPlus } from 'lucide-react';
import { useState } from 'react';
import { Button } from '../ui/Button';
import { useCopy } from '../ui/CopyButton';
import { Dialog } from '../ui/Dialog';
import { QrCode } from '../ui/QrCode';

function Link({ invite }: { invite: string }) {
  const { copy, copied } = useCopy(invite);
  return (
    <>
      <QrCode text={invite} label="QR code of the invite" />
      <code className="party-link">{invite}</code>
      <Button look="primary" icon={copied ? Check : Copy} onClick={copy}>
        {copied ? 'Copied' : 'Copy the link'}
      </Button>
    </>
  );
}

/** While nobody has come, sending the link is the one thing to do. */
export function InviteCard({ invite }: { invite: string }) {
  return (
    <section className="card stack tight party-invite" aria-labelledby="party-invite">
      <h2 id="party-invite">Send your friends this link</h2>
      <Link invite={invite} />
    </section>
  );
}

export function InviteButton({ invite }: { invite: string }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={UserPlus} onClick={() => setOpen(true)}>
        Invite
      </Button>
      {isOpen && (
        <Dialog title="Invite more friends" onClose={() => setOpen(false)}>
          <p className="soft">Whoever has the link can come to the door. The host lets them in.</p>
          <Link invite={invite} />
        </Dialog>
      )}
    </>
  );
}
