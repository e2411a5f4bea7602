import type { ImportSource } from '#shared/ipc/keys';
import { counted, visible } from '#shared/text';
import { useRead } from '../../ipc/hooks';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';

const OFFERED_AT_ONCE = 5;

export const useKeyFolder = () => useRead('keyFolder', undefined, { on: ['keys', 'accounts'] });

/** Why an account that the user expects may be missing from the list. */
export function FolderNotices({ onImport }: { onImport: (source: ImportSource) => void }) {
  const { problems = [], toImport = [], refused } = useKeyFolder().data ?? {};
  return (
    <>
      {problems.map((problem) => (
        <Notice key={problem} tone="danger">
          {problem}
        </Notice>
      ))}
      {refused && (
        <Notice tone="warning">
          This copy is for play money, so it has not opened your key folder {refused}.
        </Notice>
      )}
      {toImport.length > 0 && (
        <Notice>
          <div className="stack tight">
            Your key folder has {counted(toImport.length, 'key file')} with no address. It takes the
            password to learn it.
            {toImport.slice(0, OFFERED_AT_ONCE).map((name) => (
              <div key={name} className="row spread">
                <code>{visible(name)}</code>
                <Button
                  aria-label={`Import ${visible(name)}`}
                  onClick={() => onImport({ kind: 'in-key-folder', name })}
                >
                  Import
                </Button>
              </div>
            ))}
          </div>
        </Notice>
      )}
    </>
  );
}
