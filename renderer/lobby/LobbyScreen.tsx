import './lobby.css';
import { Dices, Link } from 'lucide-react';
import { useState } from 'react';
import { useRead } from '../ipc/hooks';
import { PartyBanner } from '../party/PartyBanner';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { Empty, Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { HostTables } from './HostTables';
import { HowItWorks } from './HowItWorks';
import { InviteDialog } from './InviteDialog';

/** `invite` is a link that was clicked elsewhere. It is shown, and followed only if the user agrees. */
export function LobbyScreen({ invite }: { invite: string | undefined }) {
  const { network } = useSession();
  const [link, setLink] = useState(invite);
  const hosts = useRead('listHosts', undefined, { on: ['lobby'], scope: network.id });
  const join = (
    <Button icon={Link} onClick={() => setLink('')}>
      Join by invite
    </Button>
  );

  return (
    <Screen
      title="Play"
      subtitle="One player in five pays for the red packet. The most you can lose is your stake."
      actions={join}
    >
      <PartyBanner />
      <Loaded query={hosts} busy="Looking for hosts…" failed="Your hosts could not be read">
        {(urls) =>
          urls.length > 0 ? (
            urls.map((hostUrl) => <HostTables key={hostUrl} hostUrl={hostUrl} />)
          ) : (
            <div className="card">
              <Empty icon={Dices} title={`No tables on ${network.name} yet`}>
                Ask a host for an invite link, or host tables yourself.
              </Empty>
            </div>
          )
        }
      </Loaded>
      <HowItWorks />
      {link !== undefined && <InviteDialog initialLink={link} onClose={() => setLink(undefined)} />}
    </Screen>
  );
}
