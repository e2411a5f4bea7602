import { useMutation } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import type { ImportSource } from '#shared/ipc/keys';
import type { NamedFormat } from '#shared/keys/import';
import { assertKeySized } from '#shared/keys/limits';
import { call } from '../../ipc/hooks';
import { Dialog } from '../../ui/Dialog';
import { ImportAnswersForm } from './ImportAnswersForm';
import { ImportSourceForm } from './ImportSourceForm';

async function stage(from: ImportSource | File, format: NamedFormat | undefined) {
  if (!(from instanceof File)) return call('stageImport', { source: from, format });
  assertKeySized(from.size);
  const content = new Uint8Array(await from.arrayBuffer());
  const source = { kind: 'given', content } as const;
  const staged = await call('stageImport', { source, format }).finally(() => content.fill(0));
  return staged && { ...staged, fileName: from.name };
}

function useDroppedFile(onDrop: (file: File) => void): void {
  useEffect(() => {
    const accept = (event: DragEvent) => {
      if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
    };
    const drop = (event: DragEvent) => {
      accept(event);
      const file = event.dataTransfer?.files[0];
      // Another dialog may be showing words that are not written down yet.
      if (file && !document.querySelector('dialog:not(:has(.importing))')) onDrop(file);
    };
    window.addEventListener('dragover', accept);
    window.addEventListener('drop', drop);
    return () => {
      window.removeEventListener('dragover', accept);
      window.removeEventListener('drop', drop);
    };
  }, [onDrop]);
}

/** The one import. While this is mounted, a file dropped anywhere on the window opens it too. */
export function useImport(): { open: (source?: ImportSource) => void; dialog: ReactNode } {
  const [isOpen, setOpen] = useState(false);
  const [format, setFormat] = useState<NamedFormat>();
  const staging = useMutation({
    mutationFn: (from: ImportSource | File) => stage(from, format),
    gcTime: 0,
  });
  const open = (from?: ImportSource | File) => {
    setOpen(true);
    if (from) staging.mutate(from);
  };
  const close = () => {
    setOpen(false);
    setFormat(undefined);
    staging.reset();
  };
  useDroppedFile(open);
  useEffect(() => (isOpen ? () => void call('discardImport', undefined) : undefined), [isOpen]);

  const staged = staging.data;
  const dialog = isOpen && (
    <Dialog key={staged?.ticket} title="Import an account" onClose={close}>
      <div className="importing">
        {staged ? (
          <ImportAnswersForm staged={staged} onDone={close} />
        ) : (
          <ImportSourceForm state={staging} format={format} onFormat={setFormat} onSource={open} />
        )}
      </div>
    </Dialog>
  );
  return { open, dialog };
}
