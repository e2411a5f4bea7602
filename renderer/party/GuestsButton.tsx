import { Users } from 'lucide-react';
import { useState } from 'react';
import type { PartyView } from '#shared/party/view';
import { useAction } from '../ipc/hooks';
import { PlayerTag } from '../table/Player';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { ErrorNotice, Notice } from '../ui/Notice';
import { peopleAt } from './party';

/** What a host can do about those who are in. */
export function GuestsButton({ party }: { party: PartyView }) {
  const [isOpen, setOpen] = useState(false);
  const gift = useAction('admitGuests');
  const bench = useAction('benchGuest');
  const turnAway = useAction('turnAwayGuest');
  const guests = peopleAt(party).filter(({ isYou, isBot }) => !isYou && !isBot);
  if (guests.length === 0 && !isOpen) return null;
  return (
    <>
      <Button icon={Users} onClick={() => setOpen(true)}>
        Guests
      </Button>
      {isOpen && (
        <Dialog title="Your guests" wide onClose={() => setOpen(false)}>
          <p className="soft">
            Someone who is holding up the game can be moved to the bench. They watch until they say
            that they are ready.
          </p>
          <ul className="people">
            {guests.map((guest) => (
              <li key={guest.address}>
                <PlayerTag player={guest} />
                <Button disabled={gift.isPending} onClick={() => gift.mutate([guest.address])}>
                  Another gift
                </Button>
                <Button
                  disabled={guest.wish === 'watching' || guest.hasStaked}
                  onClick={() => bench.mutate(guest.address)}
                >
                  Bench
                </Button>
                <Button onClick={() => turnAway.mutate(guest.address)}>Turn away</Button>
              </li>
            ))}
          </ul>
          {gift.isSuccess && <Notice tone="good">The gift has been sent.</Notice>}
          <ErrorNotice error={gift.error ?? bench.error ?? turnAway.error} />
        </Dialog>
      )}
    </>
  );
}
