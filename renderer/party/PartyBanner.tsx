import './party.css';
import { PartyPopper } from 'lucide-react';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { Packet } from '../ui/Packet';
import { isOver, useEnterParty, useParty } from './party';

/** The lobby's leading action. */
export function PartyBanner() {
  const { go } = useSession();
  const enter = useEnterParty();
  const { data: party } = useParty();
  const isAtOne = party && !isOver(party);
  return (
    <section className="row wide party-banner" aria-labelledby="party-banner">
      <Packet width={52} />
      <div className="stack close grow">
        <h2 id="party-banner">{isAtOne ? 'You are at a party' : 'One link, five friends'}</h2>
        <p className="soft">
          {isAtOne
            ? 'It goes on while you look around.'
            : 'Send it to your group chat. With play money, they need only a name and a password.'}
        </p>
      </div>
      <Button
        look="primary"
        icon={PartyPopper}
        onClick={() => (isAtOne ? go({ screen: 'party' }) : enter({ as: 'host' }))}
      >
        {isAtOne ? 'Back to the party' : 'Play with friends'}
      </Button>
    </section>
  );
}
