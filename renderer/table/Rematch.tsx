import { useMutation } from '@tanstack/react-query';
import { RotateCcw } from 'lucide-react';
import { useState } from 'react';
import type { GameView, TableListing } from '#shared/game/view';
import type { Place } from '#shared/sections';
import { call } from '../ipc/hooks';
import { SeatDialog } from '../lobby/SeatDialog';
import { isOver, useParty } from '../party/party';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { ErrorNotice } from '../ui/Notice';

interface Seat {
  hostUrl: string;
  table: TableListing;
}

/** A table of the same host on the same terms, unless the lobby has something to say about it. */
async function seatLike({ provider, escrow, terms }: GameView): Promise<Seat | undefined> {
  const seatAt = async (hostUrl: string) => {
    const lobby = await call('lobby', hostUrl);
    if (lobby.provider !== provider || lobby.escrow !== escrow) throw new Error('Another host.');
    const table = lobby.tables.find(
      ({ terms: { amount, rules, feeBps }, objection }) =>
        !objection && amount === terms.amount && rules === terms.rules && feeBps === terms.feeBps,
    );
    return table && lobby.cautions.length === 0 ? { hostUrl, table } : undefined;
  };
  return Promise.any((await call('listHosts', undefined)).map(seatAt)).catch(() => undefined);
}

/** Straight to the next Stake. If there is anything to choose or to read first, that is shown instead. */
export function Rematch({ game }: { game: GameView }) {
  const { account: current, network, go } = useSession();
  const [toConfirm, setToConfirm] = useState<Seat>();
  const { data: party } = useParty();
  const isFromParty = party?.gameId === game.id && !isOver(party);
  const rematch = useMutation({
    mutationFn: async (): Promise<Place | Seat> => {
      if (isFromParty) {
        await call('wishInParty', 'ready');
        return { screen: 'party' };
      }
      const seat = network.id === game.network?.id ? await seatLike(game) : undefined;
      if (!seat || current.address === game.provider) return { screen: 'lobby' };

      const { hostUrl, table } = seat;
      const { session, terms } = table;
      const account = { address: current.address, url: current.url };
      const { pkt, budget, warnings, guardNeeds } = await call('readiness', { hostUrl, account });
      const isAsBefore =
        account.address === game.account && warnings.length === 0 && guardNeeds === undefined;
      if (!isAsBefore || pkt < terms.amount || budget < terms.amount) return seat;

      const joining = { hostUrl, table: { session, terms }, account, budget: terms.amount };
      return { screen: 'table', id: await call('joinTable', joining) };
    },
    onSuccess: (next) => ('screen' in next ? go(next) : setToConfirm(next)),
  });
  return (
    <>
      <ErrorNotice error={rematch.error} />
      <Button
        look="primary"
        icon={RotateCcw}
        busy={rematch.isPending}
        onClick={() => rematch.mutate()}
      >
        Rematch
      </Button>
      {toConfirm && <SeatDialog {...toConfirm} onClose={() => setToConfirm(undefined)} />}
    </>
  );
}
