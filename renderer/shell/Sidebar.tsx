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
import { PKT, formatAmount } from '#shared/amount';
import { useRead } from '../ipc/hooks';
import { Packet } from '../ui/Packet';
import { RuntimeNotice } from './RuntimeNotice';
import { useSession, type Place } from './session';

const SECTIONS = [
  { screen: 'accounts', name: 'Accounts', Icon: Wallet },
  { screen: 'payments', name: 'Payments', Icon: ArrowLeftRight },
  { screen: 'lobby', name: 'Play', Icon: Dices },
  { screen: 'history', name: 'History', Icon: History },
  { screen: 'hosting', name: 'Host', Icon: RadioTower },
  { screen: 'devices', name: 'Devices', Icon: Usb },
  { screen: 'backup', name: 'Backup', Icon: Archive },
  { screen: 'signer', name: 'Signer', Icon: PenLine },
  { screen: 'settings', name: 'Settings', Icon: Settings },
] as const;

export function Sidebar({ place }: { place: Place }) {
  const { go } = useSession();
  const { data: games = [] } = useRead('liveGames', undefined, { on: ['games'] });
  return (
    <nav className="sidebar" aria-label="Main">
      <div className="brand">
        <Packet width={21} /> Hongbao
      </div>
      <ul>
        {SECTIONS.map(({ screen, name, Icon }) => (
          <li key={screen}>
            <button aria-current={place.screen === screen && 'page'} onClick={() => go({ screen })}>
              <Icon /> {name}
            </button>
          </li>
        ))}
      </ul>
      {games.length > 0 && (
        <ul aria-label="Games in progress" className="live-games">
          {games.map(({ id, terms, actions }) => (
            <li key={id}>
              <button
                aria-current={place.screen === 'table' && place.id === id && 'page'}
                onClick={() => go({ screen: 'table', id })}
              >
                <Packet width={13} />
                <span className="stack close">
                  <span className="clipped">{formatAmount(terms.amount, PKT, 2)} table</span>
                  <span className={actions.length > 0 ? 'small field-problem' : 'small'}>
                    {actions.length > 0 ? 'Needs you' : 'In progress'}
                  </span>
                </span>
              </button>
            </li>
          ))}
        </ul>
      )}
      <RuntimeNotice />
    </nav>
  );
}
