import { useAction, useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';

export function Reports() {
  const { data: info } = useRead('appInfo', undefined, { on: ['app'] });
  const dismiss = useAction('dismissReports');
  if (!info || info.reports.length === 0) return null;
  const close = () => dismiss.mutate(undefined);
  return (
    <Dialog title="Some settings could not be used" onClose={close}>
      {info.reports.map((report) => (
        <Notice key={report} tone="warning">
          {report}
        </Notice>
      ))}
      <p className="soft">No key or game was changed.</p>
      <Button look="primary" onClick={close}>
        Continue
      </Button>
    </Dialog>
  );
}
