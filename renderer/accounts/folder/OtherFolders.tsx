import { counted } from '#shared/text';
import { useAction, useRead } from '../../ipc/hooks';
import { Button } from '../../ui/Button';
import { ErrorNotice, Notice } from '../../ui/Notice';
import { useKeyFolder } from './FolderNotices';

/** Offers each folder that geth has left, and the way back to Hongbao's own. */
export function OtherFolders() {
  const { data: current } = useKeyFolder();
  const { data: found = [] } = useRead('gethFolders', undefined, { on: [] });
  const toGeth = useAction('useGethFolder');
  const toStandard = useAction('useStandardKeyFolder');
  return (
    <>
      {found
        .filter(({ path }) => path !== current?.path)
        .map(({ path, keyFiles }) => (
          <Notice key={path}>
            <div className="row spread wrap">
              <span>
                geth has {counted(keyFiles, 'key file')} in <code>{path}</code>
              </span>
              <Button busy={toGeth.isPending} onClick={() => toGeth.mutate(path)}>
                Use this folder
              </Button>
            </div>
          </Notice>
        ))}
      {current?.isStandard === false && (
        <Notice>
          <div className="row spread wrap">
            <span>
              Keys are kept in <code>{current.path}</code>
            </span>
            <Button busy={toStandard.isPending} onClick={() => toStandard.mutate(undefined)}>
              Go back to Hongbao’s folder
            </Button>
          </div>
        </Notice>
      )}
      <ErrorNotice error={toGeth.error ?? toStandard.error} />
    </>
  );
}
