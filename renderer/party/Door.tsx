import { Check, X } from 'lucide-react';
import type { Person } from '#shared/party/view';
import { useAction } from '../ipc/hooks';
import { PlayerTag } from '../table/Player';
import { Button, IconButton } from '../ui/Button';
import { ErrorNotice } from '../ui/Notice';

export function Door({ guests }: { guests: Person[] }) {
  const [admit, turnAway] = [useAction('admitGuests'), useAction('turnAwayGuest')];
  const error = <ErrorNotice error={admit.error ?? turnAway.error} />;
  if (guests.length === 0) return error;
  const isOne = guests.length === 1;
  return (
    <section className="card stack tight party-door" aria-labelledby="party-door">
      <h2 id="party-door" aria-live="polite">
        At the door
      </h2>
      <ul className="people">
        {guests.map((guest) => (
          <li key={guest.address}>
            <PlayerTag player={guest} />
            {!isOne && (
              <IconButton
                icon={Check}
                label={`Let in: ${guest.name}`}
                disabled={admit.isPending}
                onClick={() => admit.mutate([guest.address])}
              />
            )}
            <IconButton
              icon={X}
              label={`Turn away: ${guest.name}`}
              onClick={() => turnAway.mutate(guest.address)}
            />
          </li>
        ))}
      </ul>
      {error}
      <Button
        look="primary"
        busy={admit.isPending}
        onClick={() => admit.mutate(guests.map(({ address }) => address))}
      >
        {isOne ? 'Let in' : 'Let everyone in'}, with a welcome gift
      </Button>
    </section>
  );
}
