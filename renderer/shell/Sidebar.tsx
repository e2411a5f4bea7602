import {
  Archive,
  ArrowLeftRight,
  Dices,
  History,
  PenLine,
  RadioTower,
  Settings,
  Usb,
  Wallet,
} from 'lucide-react';
import { createElement } from 'react';
import { PKT, formatAmount } from '#shared/amount';
import { SECTIONS, type Place } from '#shared/sections';
import { DeviceArrivals } from '../devices/DeviceArrivals';
import { useRead } from '../ipc/hooks';
import { useParty } from '../party/party';
import { PartyLink } from '../party/PartyLink';
import { Packet } from '../ui/Packet';
import { RuntimeNotice } from './RuntimeNotice';
import { useSession } from './session';

const ICONS = {
  accounts: Wallet,
  payments: ArrowLeftRight,
  lobby: Dices,
  history: History,
  hosting: RadioTower,
  devices: Usb,
  backup: Archive,
  signer: PenLine,
  settings: Settings,
};

export function Sidebar({ place }: { place: Place }) {
  const { go } = useSession();
  const { data: live = [] } = useRead('liveGames', undefined, { on: ['games'] });
  const { data: party } = useParty();
  const games = live.filter(({ id }) => id !== party?.gameId);
  return (
    <nav className="sidebar" aria-label="Main">
      <div className="brand">
        <Packet width={21} /> Hongbao
      </div>
      <ul>
        {SECTIONS.map(({ screen, name }) => (
          <li key={screen}>
            <button aria-current={place.screen === screen && 'page'} onClick={() => go({ screen })}>
              {createElement(ICONS[screen])} {name}
            </button>
          </li>
        ))}
      </ul>
      {(party || games.length > 0) && (
        <ul aria-label="Games in progress" className="live-games">
          {party && (
            <li>
              <PartyLink
                party={party}
                game={live.find(({ id }) => id === party.gameId)}
                isCurrent={place.screen === 'party'}
              />
            </li>
          )}
          {games.map(({ id, terms, actions, risk }) => (
            <li key={id}>
              <button
                aria-current={place.screen === 'table' && place.id === id && 'page'}
                onClick={() => go({ screen: 'table', id })}
              >
                <Packet width={13} />
                <span className="stack close">
                  <span className="clipped">{formatAmount(terms.amount, PKT, 2)} table</span>
                  <span className={(risk ?? actions.length > 0) ? 'small field-problem' : 'small'}>
                    {risk ? 'At risk' : actions.length > 0 ? 'Needs you' : 'In progress'}
                  </span>
                </span>
              </button>
            </li>
          ))}
        </ul>
      )}
      <DeviceArrivals />
      <RuntimeNotice />
    </nav>
  );
}
