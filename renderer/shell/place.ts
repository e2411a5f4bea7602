import { useEffect, useState } from 'react';
import { SECTIONS, type Place } from '#shared/sections';

const KEY = 'place';

function lastPlace(): Place {
  const [screen, id] = sessionStorage.getItem(KEY)?.split(' ') ?? [];
  if (screen === 'table' && id) return { screen, id };
  if (screen === 'party') return { screen };
  return { screen: SECTIONS.find((section) => section.screen === screen)?.screen ?? 'accounts' };
}

/** Where the user is. It is noted outside the page, so that a page that crashed comes back there. */
export function usePlace(): [Place, (place: Place) => void] {
  const [place, go] = useState(lastPlace);
  useEffect(() => {
    sessionStorage.setItem(KEY, place.screen === 'table' ? `table ${place.id}` : place.screen);
  }, [place]);
  return [place, go];
}
