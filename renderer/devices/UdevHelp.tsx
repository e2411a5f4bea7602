import { UDEV_RULES_FILE } from '#shared/devices';
import rulesFile from '../../resources/udev/51-hongbao.rules?raw';
import { CopyButton } from '../ui/CopyButton';

/** It carries the rules in itself, so that it works wherever and however Hongbao is installed. */
const COMMAND = [
  `sudo tee /etc/udev/rules.d/${UDEV_RULES_FILE} > /dev/null <<'END' &&`,
  ...rulesFile.split(/\r?\n/).filter((line) => line !== '' && !line.startsWith('#')),
  'END',
  'sudo udevadm control --reload-rules',
].join('\n');

export function UdevHelp({ needed }: { needed: boolean }) {
  return (
    <details open={needed}>
      <summary>If Linux will not let Hongbao open your device</summary>
      <div className="stack tight">
        <p>
          Run this once in a terminal, then plug the device in again. It adds udev rules that let
          whoever is logged in here use a Ledger or a Trezor.
        </p>
        <div className="row udev-command">
          <code className="grow">{COMMAND}</code>
          <CopyButton text={COMMAND} what="command" />
        </div>
      </div>
    </details>
  );
}
