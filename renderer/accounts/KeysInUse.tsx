import type { Address } from '#shared/primitives';
import { useRead } from '../ipc/hooks';
import { ErrorNotice, Notice } from '../ui/Notice';

/** Warns of each key that a live stake or bond may need, or `only` of one. */
export function KeysInUse({ only }: { only?: Address }) {
  const { data: keys = [], error } = useRead('keysInUse', undefined, { on: ['games', 'hosting'] });
  return (
    <>
      {keys
        .filter(({ address }) => only === undefined || address === only)
        .map(({ address, warning }) => (
          <Notice key={address} tone="danger">
            {warning}
          </Notice>
        ))}
      <ErrorNotice error={error} />
    </>
  );
}
