import { FORMAT_NAMES } from '#shared/keys/import';
import { formatMoment, shorten } from '#shared/text';
import { useAction, useRead } from '../../ipc/hooks';
import { Address } from '../../ui/Address';
import { Button } from '../../ui/Button';
import { ErrorNotice } from '../../ui/Notice';

export function DeletedKeys() {
  const { data, error } = useRead('deletedKeys', undefined, { on: ['keys'] });
  const recoverKey = useAction('recoverKey');
  const recoverPhrase = useAction('recoverPhrase');
  const rows = [
    ...(data?.keys ?? []).map((key) => ({
      ...key,
      id: key.name,
      what: FORMAT_NAMES.v3,
      recover: recoverKey,
    })),
    ...(data?.phrases ?? []).map((phrase) => ({
      ...phrase,
      what: FORMAT_NAMES[phrase.kind],
      recover: recoverPhrase,
    })),
  ];
  if (rows.length === 0) return <ErrorNotice error={error} />;
  return (
    <section className="stack tight" aria-labelledby="deleted-keys">
      <h3 id="deleted-keys">Deleted keys</h3>
      <ul className="list card flush">
        {rows.map(({ id, what, address, deletedAt, recover }) => (
          <li key={id} className="list-row">
            <div className="stack close grow">
              <Address address={address} />
              <span className="small soft">
                {what}
                {deletedAt && `, deleted ${formatMoment(deletedAt)}`}
              </span>
            </div>
            <Button
              aria-label={`Recover ${what.toLowerCase()} ${shorten(address)}`}
              disabled={recover.isPending}
              onClick={() => recover.mutate(id)}
            >
              Recover
            </Button>
          </li>
        ))}
      </ul>
      <ErrorNotice error={recoverKey.error ?? recoverPhrase.error} />
    </section>
  );
}
