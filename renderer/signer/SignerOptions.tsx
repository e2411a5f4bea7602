import { useState } from 'react';
import { originOf, type SignerSettings } from '#shared/signer';
import { useAction } from '../ipc/hooks';
import { Dialog } from '../ui/Dialog';
import { Checkbox, Form, TextField } from '../ui/Field';
import { Submit } from '../ui/Submit';

const portIn = (text: string) =>
  /^\s*\d+\s*$/.test(text) && Number(text) <= 65_535 ? Number(text) : undefined;

function sitesIn(text: string): string[] | undefined {
  const sites = text
    .split(/[,\s]+/)
    .filter(Boolean)
    .map(originOf);
  return sites.every((site) => site !== undefined) ? sites : undefined;
}

function PortField(field: { label: string; value: string; onChange: (text: string) => void }) {
  const problem = portIn(field.value) === undefined ? 'A port is a number up to 65535.' : undefined;
  return <TextField {...field} inputMode="numeric" problem={problem} />;
}

export function SignerOptions({
  settings,
  onClose,
}: {
  settings: SignerSettings;
  onClose: () => void;
}) {
  const save = useAction('changeSigner');
  const [http, setHttp] = useState(settings.http);
  const [wallet, setWallet] = useState(settings.wallet);
  const [advanced, setAdvanced] = useState(settings.advanced);
  const [httpText, setHttpText] = useState(String(settings.httpPort));
  const [walletText, setWalletText] = useState(String(settings.walletPort));
  const [sitesText, setSitesText] = useState(settings.origins.join(', '));

  const httpPort = http ? portIn(httpText) : settings.httpPort;
  const walletPort = wallet ? portIn(walletText) : settings.walletPort;
  const sites = sitesIn(sitesText);
  const origins = wallet ? sites : settings.origins;
  const isValid = httpPort !== undefined && walletPort !== undefined && origins !== undefined;
  const submit = () =>
    isValid &&
    save.mutate({ http, httpPort, wallet, walletPort, origins, advanced }, { onSuccess: onClose });

  return (
    <Dialog title="Signer options" onClose={onClose}>
      <Form onSubmit={submit}>
        <p className="soft">
          Only you can open the socket. A port is open to everyone on this computer, and to no
          other.
        </p>
        <Checkbox label="Serve the Clef API over HTTP too" checked={http} onChange={setHttp} />
        {http && <PortField label="Clef API port" value={httpText} onChange={setHttpText} />}
        <Checkbox
          label="Act as the node for ethers, viem and cast"
          checked={wallet}
          onChange={setWallet}
        />
        {wallet && (
          <div className="signer-wallet-fields">
            <PortField label="Wallet port" value={walletText} onChange={setWalletText} />
            <TextField
              label="Sites that may ask"
              placeholder="None"
              hint="Any other web page is turned away."
              problem={sites ? undefined : 'Write each like https://app.example.'}
              value={sitesText}
              onChange={setSitesText}
            />
          </div>
        )}
        <Checkbox
          label="Warn of suspicious requests instead of refusing them"
          checked={advanced}
          onChange={setAdvanced}
        />
        <Submit state={save} disabled={!isValid}>
          Save
        </Submit>
      </Form>
    </Dialog>
  );
}
