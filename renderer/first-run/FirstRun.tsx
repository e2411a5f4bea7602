import './first-run.css';
import { ArchiveRestore, FileUp, Link, PartyPopper, ScrollText } from 'lucide-react';
import { useState } from 'react';
import { CreateAccountForm } from '../accounts/create/CreateAccountForm';
import { CreatePhrase } from '../accounts/create/CreatePhrase';
import { DeletedKeys } from '../accounts/folder/DeletedKeys';
import { FolderNotices } from '../accounts/folder/FolderNotices';
import { OtherFolders } from '../accounts/folder/OtherFolders';
import { useImport } from '../accounts/import/useImport';
import { OutcomeNotice } from '../accounts/Outcome';
import { PhraseList } from '../accounts/phrases/PhraseList';
import { OpenBackupButton } from '../backup/OpenBackupButton';
import { RestoreForm } from '../backup/RestoreForm';
import { FirstDevice } from '../devices/FirstDevice';
import { useEnterParty } from '../party/party';
import { RuntimeNotice } from '../shell/RuntimeNotice';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Packet } from '../ui/Packet';

function OtherWaysIn({ onImport }: { onImport: () => void }) {
  const [isMakingPhrase, setMakingPhrase] = useState(false);
  const close = () => setMakingPhrase(false);
  return (
    <div className="stack tight first-run-others">
      <h2 className="small soft">Or start another way</h2>
      <div className="side-by-side">
        <Button icon={FileUp} onClick={onImport}>
          Import
        </Button>
        <OpenBackupButton icon={ArchiveRestore} title="Restore a backup" form={RestoreForm} />
      </div>
      <Button icon={ScrollText} onClick={() => setMakingPhrase(true)}>
        Create with a recovery phrase
      </Button>
      <FirstDevice />
      {isMakingPhrase && (
        <Dialog title="Recovery phrase" onClose={close}>
          <CreatePhrase onCreated={close} />
        </Dialog>
      )}
    </div>
  );
}

export function FirstRun() {
  const importing = useImport();
  const enter = useEnterParty();
  return (
    <main className="first-run">
      <div className="first-run-welcome">
        <Packet width={132} />
        <h1>Welcome to Hongbao</h1>
        <p className="soft">
          An Ethereum wallet that plays pkt.red: five players, one red packet, and a contract that
          checks every draw.
        </p>
        <div className="row first-run-party">
          <Button look="primary" icon={PartyPopper} onClick={() => enter({ as: 'host' })}>
            Play with friends
          </Button>
          <Button icon={Link} onClick={() => enter({ as: 'guest', link: '' })}>
            I have an invite
          </Button>
        </div>
        <RuntimeNotice />
      </div>
      <div className="first-run-start stack">
        <OutcomeNotice staysForNextScreen />
        <OtherFolders />
        <FolderNotices onImport={importing.open} />
        <div className="stack close">
          <h2>Create your account</h2>
          <p className="soft">You start on a practice network, with play money.</p>
        </div>
        <CreateAccountForm />
        <OtherWaysIn onImport={() => importing.open()} />
        <PhraseList />
        <DeletedKeys />
      </div>
      {importing.dialog}
    </main>
  );
}
