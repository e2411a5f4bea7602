import type { Place } from '#shared/sections';
import { useHostingAlarms } from '../hosting/HostingAlarms';
import { useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { useSession } from './session';

/** What could cost the user money, above whichever screen they are on. */
export function Alarms({ place }: { place: Place }) {
  const { go } = useSession();
  const { data: games = [] } = useRead('liveGames', undefined, { on: ['games'] });
  const risks = new Set(games.flatMap(({ risk }) => risk ?? []));
  const hosting = useHostingAlarms({ isOnHostScreen: place.screen === 'hosting' });
  if (risks.size === 0 && hosting.length === 0) return null;
  return (
    <div className="banner alarms stack tight">
      {hosting}
      {[...risks].map((risk) => (
        <Notice key={risk} tone="danger">
          <div className="row wide spread">
            <span>{risk}</span>
            {place.screen !== 'settings' && (
              <Button onClick={() => go({ screen: 'settings' })}>Open Settings</Button>
            )}
          </div>
        </Notice>
      ))}
    </div>
  );
}
