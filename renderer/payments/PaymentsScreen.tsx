import './payments.css';
import { ArrowDownLeft, ArrowUpRight } from 'lucide-react';
import { useState } from 'react';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Screen } from '../ui/Screen';
import { Activity } from './Activity';
import { AddressBook } from './AddressBook';
import { Allowances } from './Allowances';
import { Holdings } from './Holdings';
import { ReceiveDialog } from './ReceiveDialog';
import { SendDialog } from './SendDialog';

export function PaymentsScreen() {
  const { account, network } = useSession();
  // Nothing typed or paged for one account or network carries over to another.
  return <Payments key={network.id + account.url + account.address} />;
}

function Payments() {
  const { account } = useSession();
  const [isReceiving, setReceiving] = useState(false);
  const [payee, setPayee] = useState<string>();
  const canSign = account.status.state !== 'watch-only';
  const actions = (
    <>
      <Button icon={ArrowDownLeft} onClick={() => setReceiving(true)}>
        Receive
      </Button>
      <Button look="primary" icon={ArrowUpRight} disabled={!canSign} onClick={() => setPayee('')}>
        Send
      </Button>
    </>
  );
  return (
    <Screen title="Payments" actions={actions}>
      {!canSign && <Notice>This account is watch-only, so it cannot send.</Notice>}
      <Holdings />
      <Activity />
      <Allowances canSign={canSign} />
      <AddressBook onPay={canSign ? setPayee : undefined} />
      {isReceiving && <ReceiveDialog onClose={() => setReceiving(false)} />}
      {payee !== undefined && <SendDialog payee={payee} onClose={() => setPayee(undefined)} />}
    </Screen>
  );
}
