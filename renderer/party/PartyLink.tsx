import { PartyPopper } from 'lucide-react';
import type { GameView } from '#shared/game/view';
import type { PartyStage, PartyView } from '#shared/party/view';
import { useSession } from '../shell/session';

const STAGES: Record<PartyStage, string> = {
  connecting: 'Connecting',
  'needs-network': 'Needs a network',
  'at-door': 'At the door',
  gathering: 'Gathering',
  staking: 'Staking',
  playing: 'Playing',
  'turned-away': 'Turned away',
  ended: 'Over',
};

interface PartyLinkProps {
  party: PartyView;
  /** The user's live game there. */
  game: GameView | undefined;
  isCurrent: boolean;
}

function callOf({ party: { atDoor, needsGas, refusal }, game }: PartyLinkProps) {
  if (game?.risk) return 'At risk';
  if (needsGas || refusal || game?.actions.length) return 'Needs you';
  return atDoor.length > 0 ? `${atDoor.length} at the door` : undefined;
}

/** The way back to the party, for the sidebar. */
export function PartyLink(props: PartyLinkProps) {
  const { go } = useSession();
  const call = callOf(props);
  return (
    <button aria-current={props.isCurrent && 'page'} onClick={() => go({ screen: 'party' })}>
      <PartyPopper />
      <span className="stack close">
        Party
        <span className={call ? 'small field-problem' : 'small'}>
          {call ?? STAGES[props.party.stage]}
        </span>
      </span>
    </button>
  );
}
