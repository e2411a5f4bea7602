import { Check, Eye, Minus, Plus, RotateCcw } from 'lucide-react';
import { SEATS } from '#shared/game/rules';
import { MAX_BOTS } from '#shared/party/rules';
import type { PartyView, Wish } from '#shared/party/view';
import { counted } from '#shared/text';
import { useAction } from '../ipc/hooks';
import { Button, IconButton } from '../ui/Button';
import { ErrorNotice } from '../ui/Notice';

function newsOf({ stage, wish, seats, isHosting }: PartyView): string {
  const isSeated = seats.some(({ isYou }) => isYou);
  const count = (fits: (person: PartyView['seats'][number]) => boolean) =>
    seats.filter(fits).length;
  if (stage === 'connecting') return 'Finding the host again…';
  if (stage === 'playing') return 'A game is under way. Its draws will show here.';
  if (stage === 'staking') {
    const staked = `${count(({ hasStaked }) => hasStaked)} of ${SEATS} have staked.`;
    return isSeated && wish === 'ready' ? `Approve your stake to play. ${staked}` : staked;
  }
  const ready = `${count((person) => person.wish === 'ready')} of ${SEATS} are ready.`;
  if (seats.length < SEATS) {
    const free = `${counted(SEATS - seats.length, 'seat')} to fill`;
    return `${ready} ${free}${isHosting ? ', with friends or bots' : ''}.`;
  }
  if (wish === 'ready' && !isSeated) return `${ready} You get a seat when your turn comes.`;
  return `${ready} No clock runs until all are.`;
}

interface NextGameProps {
  party: PartyView;
  isRematch: boolean;
  onWish: () => void;
}

export function NextGame({ party, isRematch, onWish }: NextGameProps) {
  const { wish, isHosting, bots } = party;
  const tell = useAction('wishInParty');
  const make = (next: Wish) => () => tell.mutate(next, { onSuccess: onWish });
  return (
    <section className="card stack tight" aria-labelledby="next-game">
      <h2 id="next-game">{wish === 'watching' ? 'You are watching' : 'Next game'}</h2>
      <p className="soft" role="status">
        {newsOf(party)}
      </p>
      <div className="row">
        {wish === 'ready' ? (
          <Button className="grow" onClick={make('undecided')}>
            Not ready yet
          </Button>
        ) : (
          <Button
            look="primary"
            className="grow"
            icon={isRematch ? RotateCcw : Check}
            onClick={make('ready')}
          >
            {isRematch ? 'Rematch' : 'I’m ready'}
          </Button>
        )}
        {wish !== 'watching' && (
          <Button icon={Eye} onClick={make('watching')}>
            Watch
          </Button>
        )}
      </div>
      <ErrorNotice error={tell.error} />
      {isHosting && <Bots count={bots} />}
    </section>
  );
}

function Bots({ count }: { count: number }) {
  const set = useAction('setPartyBots');
  return (
    <>
      <div className="row" role="group" aria-labelledby="bots">
        <span id="bots" className="soft grow">
          Bots for empty seats
        </span>
        <IconButton
          icon={Minus}
          label="One bot fewer"
          disabled={count === 0}
          onClick={() => set.mutate(count - 1)}
        />
        <output className="figure">{count}</output>
        <IconButton
          icon={Plus}
          label="One bot more"
          disabled={count === MAX_BOTS}
          onClick={() => set.mutate(count + 1)}
        />
      </div>
      <ErrorNotice error={set.error} />
    </>
  );
}
