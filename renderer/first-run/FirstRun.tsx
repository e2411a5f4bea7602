import './first-run.css';
import { CreateAccountForm } from '../accounts/CreateAccountForm';
import { FirstDevice } from '../devices/FirstDevice';
import { RuntimeNotice } from '../shell/RuntimeNotice';
import { Packet } from '../ui/Packet';

export function FirstRun() {
  return (
    <main className="first-run">
      <div className="first-run-welcome">
        <Packet width={132} />
        <h1>Welcome to Hongbao</h1>
        <p className="soft">
          An Ethereum wallet that plays pkt.red: five players, one red packet, and a contract that
          checks every draw.
        </p>
        <RuntimeNotice />
      </div>
      <div className="first-run-start stack">
        <div className="stack close">
          <h2>Create your account</h2>
          <p className="soft">You start on a practice network, with play money.</p>
        </div>
        <CreateAccountForm />
        <FirstDevice />
      </div>
    </main>
  );
}
