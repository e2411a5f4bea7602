import { PKT } from '#shared/amount';
import type { PartyView } from '#shared/party/view';
import { counted } from '#shared/text';
import { PlayerTag } from '../table/Player';
import { Amount } from '../ui/Amount';
import { peopleAt } from './party';

/** It `isHidden` while it could give away what is in the user's packet. */
export function Score({ party, isHidden }: { party: PartyView; isHidden: boolean }) {
  const ranked = peopleAt(party)
    .filter(({ games }) => games > 0)
    .toSorted((a, b) => Number(b.net - a.net));
  if (isHidden || ranked.length === 0) return null;
  return (
    <section className="card stack tight party-score finale" aria-labelledby="score">
      <div className="row spread">
        <h2 id="score">The evening’s score</h2>
        {party.lastDraw && (
          <span className="small soft">{counted(party.lastDraw.number, 'game')}</span>
        )}
      </div>
      <ol className="people">
        {ranked.map((person) => (
          <li key={person.address}>
            <PlayerTag player={person} />
            <Amount amount={person.net} currency={PKT} places={2} signed />
          </li>
        ))}
      </ol>
    </section>
  );
}
