import type { PartyView } from '#shared/party/view';
import { PlayerTag } from '../table/Player';
import { Badge } from '../ui/Notice';

export function Watchers({ party: { watchers } }: { party: PartyView }) {
  if (watchers.length === 0) return null;
  return (
    <section className="card stack tight" aria-labelledby="watchers">
      <div className="row spread">
        <h2 id="watchers">Watching</h2>
        <span className="small soft">In the order that they get a seat</span>
      </div>
      <ol className="people">
        {watchers.map((person, place) => (
          <li key={person.address}>
            <span className="figure soft">{place + 1}</span>
            <PlayerTag player={person} />
            {!person.isHere ? (
              <Badge tone="warning">Away</Badge>
            ) : person.wish === 'ready' ? (
              <Badge tone="good">Ready</Badge>
            ) : (
              <Badge>{person.wish === 'watching' ? 'Just watching' : 'Not ready'}</Badge>
            )}
          </li>
        ))}
      </ol>
    </section>
  );
}
