import { useEffect, type ReactNode } from 'react';
import { call } from '../ipc/hooks';
import { Button } from '../ui/Button';

export const PROGRESS_MS = 300;

type Cancel = 'cancelVanity' | 'cancelDiscovery' | 'cancelBackupWork';

interface WorkingProps {
  label: string;
  /** From 0 to 1, if it is known. */
  done?: number | undefined;
  cancel: Cancel;
  /** Otherwise it is cancelled when it goes out of sight. */
  goesOnUnseen?: boolean;
  children?: ReactNode;
}

/** Long work in the main process, with its way out. */
export function Working({ label, done, cancel, goesOnUnseen = false, children }: WorkingProps) {
  useEffect(
    () => (goesOnUnseen ? undefined : () => void call(cancel, undefined)),
    [cancel, goesOnUnseen],
  );
  return (
    <div className="stack tight working">
      <strong role="status">{label}</strong>
      <progress aria-label={label} value={done} />
      {children}
      <Button autoFocus onClick={() => void call(cancel, undefined)}>
        Cancel
      </Button>
    </div>
  );
}
