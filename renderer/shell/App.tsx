import './shell.css';
import type { UseQueryResult } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Place } from '#shared/sections';
import { AccountsScreen } from '../accounts/AccountsScreen';
import { BackupScreen } from '../backup/BackupScreen';
import { DevicesScreen } from '../devices/DevicesScreen';
import { FirstRun } from '../first-run/FirstRun';
import { HistoryScreen } from '../history/HistoryScreen';
import { HostingScreen } from '../hosting/HostingScreen';
import { call, useRead } from '../ipc/hooks';
import { LobbyScreen } from '../lobby/LobbyScreen';
import { PaymentsScreen } from '../payments/PaymentsScreen';
import { SettingsScreen } from '../settings/SettingsScreen';
import { SignerScreen } from '../signer/SignerScreen';
import { TableScreen } from '../table/TableScreen';
import { Loaded } from '../ui/Placeholder';
import { Recovery } from '../ui/Recovery';
import { Alarms } from './Alarms';
import { Endings } from './Endings';
import { SessionContext } from './session';
import { usePlace } from './place';
import { Sidebar } from './Sidebar';
import { TopBar } from './TopBar';

function ScreenAt({ place }: { place: Place }) {
  switch (place.screen) {
    case 'accounts':
      return <AccountsScreen />;
    case 'backup':
      return <BackupScreen />;
    case 'devices':
      return <DevicesScreen />;
    case 'payments':
      return <PaymentsScreen />;
    case 'signer':
      return <SignerScreen />;
    case 'lobby':
      return <LobbyScreen key={place.invite} invite={place.invite} />;
    case 'table':
      return <TableScreen key={place.id} id={place.id} />;
    case 'history':
      return <HistoryScreen />;
    case 'hosting':
      return <HostingScreen />;
    case 'settings':
      return <SettingsScreen />;
  }
}

/** Follows a clicked link, notification or menu item, including one that came before the page had loaded. */
function useSummons(go: (place: Place) => void): void {
  useEffect(() => {
    const follow = async () => {
      const summons = await call('takeSummons', undefined);
      if (summons) go(summons);
    };
    void follow();
    return window.wallet.onChange((topic) => void (topic === 'app' && follow()));
  }, [go]);
}

export function App() {
  const [place, go] = usePlace();
  const accounts = useRead('listAccounts', undefined, { on: ['accounts'] });
  const networks = useRead('listNetworks', undefined, { on: ['networks'] });
  useSummons(go);

  if (!accounts.isSuccess || !networks.isSuccess) {
    const waitingFor: UseQueryResult = accounts.isSuccess ? networks : accounts;
    return (
      <main className="wallet-opening">
        <h1 className="unseen">Hongbao</h1>
        <Loaded
          query={waitingFor}
          busy="Opening your wallet…"
          failed="Your wallet could not be opened"
        >
          {() => null}
        </Loaded>
      </main>
    );
  }
  const { current: account } = accounts.data;
  if (!account) return <FirstRun />;

  const session = { account, accounts: accounts.data.accounts, network: networks.data.current, go };
  return (
    <SessionContext value={session}>
      <div className="shell">
        <Sidebar place={place} />
        <TopBar networks={networks.data} />
        <main key={place.screen}>
          <Alarms place={place} />
          <Endings tableId={place.screen === 'table' ? place.id : undefined} />
          <Recovery>
            <ScreenAt place={place} />
          </Recovery>
        </main>
      </div>
    </SessionContext>
  );
}
