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
import { InviteDialog } from './InviteDialog';

const HOW_IT_WORKS = [
  ['Stake', 'Five players stake the same amount. Each seals a secret number.'],
  ['Reveal', 'The secrets are opened, and together they decide five draws.'],
  ['Open', 'The smallest draw pays for the packet. All five share it, by their draws.'],
] as const;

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
      <ol className="how-it-works" aria-label="How a game goes">
        {HOW_IT_WORKS.map(([step, words]) => (
          <li key={step}>
            <strong>{step}</strong>
            <span className="soft">{words}</span>
          </li>
        ))}
      </ol>
      {link !== undefined && <InviteDialog initialLink={link} onClose={() => setLink(undefined)} />}
    </Screen>
  );
}
