import './shell.css';
import type { UseQueryResult } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { isPartyInvite } from '#shared/party/invite-text';
import type { Place } from '#shared/sections';
import { AccountsScreen } from '../accounts/AccountsScreen';
import { BackupScreen } from '../backup/BackupScreen';
import { DevicesScreen } from '../devices/DevicesScreen';
import { FirstRun } from '../first-run/FirstRun';
import { HistoryScreen } from '../history/HistoryScreen';
import { HostingScreen } from '../hosting/HostingScreen';
import { call, useRead } from '../ipc/hooks';
import { LobbyScreen } from '../lobby/LobbyScreen';
import { EntryDialog } from '../party/EntryDialog';
import { EntryContext, type Entry } from '../party/party';
import { PartyScreen } from '../party/PartyScreen';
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
    case 'party':
      return <PartyScreen />;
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
function useSummons(go: (place: Place) => void, enter: (entry: Entry) => void): void {
  useEffect(() => {
    const follow = async () => {
      const summons = await call('takeSummons', undefined);
      const link = summons?.screen === 'lobby' ? summons.invite : undefined;
      if (link && isPartyInvite(link)) enter({ as: 'guest', link });
      else if (summons) go(summons);
    };
    void follow();
    return window.wallet.onChange((topic) => void (topic === 'app' && follow()));
  }, [go, enter]);
}

export function App() {
  const [place, go] = usePlace();
  const accounts = useRead('listAccounts', undefined, { on: ['accounts'] });
  const networks = useRead('listNetworks', undefined, { on: ['networks'] });
  const [entry, enter] = useState<Entry>();
  useSummons(go, enter);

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
  const session = account && {
    account,
    accounts: accounts.data.accounts,
    network: networks.data.current,
    go,
  };
  const leaveDialog = () => enter(undefined);
  const goToParty = () => {
    leaveDialog();
    go({ screen: 'party' });
  };
  return (
    <EntryContext value={enter}>
      {session ? (
        <SessionContext value={session}>
          <div className="shell">
            <Sidebar place={place} />
            <TopBar networks={networks.data} place={place} />
            <main key={place.screen}>
              <Alarms place={place} />
              <Endings place={place} />
              <Recovery>
                <ScreenAt place={place} />
              </Recovery>
            </main>
          </div>
        </SessionContext>
      ) : (
        <FirstRun />
      )}
      {entry && (
        <EntryDialog entry={entry} account={account} onEntered={goToParty} onClose={leaveDialog} />
      )}
    </EntryContext>
  );
}
