import './table.css';
import { useState } from 'react';
import { PKT, formatAmount } from '#shared/amount';
import type { NamedGame } from '#shared/ipc/games';
import { FINDING_TEXT, FIRST_ESCROW_CAUTION } from '#shared/game/wording';
import { shorten } from '#shared/text';
import { useRead } from '../ipc/hooks';
import { RulesBadge } from '../lobby/TableCard';
import { peopleAt, useParty } from '../party/party';
import { NetworkName, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { playersOf } from './Player';
import { Progress } from './Progress';
import { Rematch } from './Rematch';
import { Result } from './Result';
import { GameSeats } from './Seats';
import { Verification } from './Verification';

/** For a game that another process is playing, and so announces nothing here. */
const REFRESH_MS = 5000;

export function useGame(id: string | undefined) {
  return useRead('game', id ?? '', {
    on: ['games'],
    everyMs: REFRESH_MS,
    enabled: id !== undefined,
  });
}

export function TableScreen({ id }: { id: string }) {
  const game = useGame(id);
  return (
    <Loaded query={game} busy="Opening the table…" failed="This game could not be opened">
      {(view) => <Table game={view} />}
    </Loaded>
  );
}

function Table({ game }: { game: NamedGame }) {
  const [isFresh, setFresh] = useState(false);
  const { data: party } = useParty();
  const players = playersOf(game, party ? peopleAt(party) : []);
  const isOpen = game.phase === 'over' && !game.sealed;
  const subtitle = (
    <span className="row wide wrap table-subtitle">
      <code title={game.session}>{shorten(game.session)}</code>
      <RulesBadge rules={game.terms.rules} />
      {game.network && <NetworkName network={game.network} />}
    </span>
  );

  return (
    <Screen
      title={`${formatAmount(game.terms.amount, PKT)} table`}
      subtitle={subtitle}
      actions={isOpen && game.account && <Rematch game={game} />}
    >
      <Findings game={game} />
      {game.isFirstEscrow && game.phase !== 'over' && <Notice>{FIRST_ESCROW_CAUTION}</Notice>}
      {isOpen ? (
        <>
          <Result game={game} players={players} isFresh={isFresh} />
          <Verification game={game} />
        </>
      ) : (
        <div className="table-in-play">
          <GameSeats game={game} players={players} onOpen={() => setFresh(true)} />
          <Progress game={game} />
        </div>
      )}
    </Screen>
  );
}

export function Findings({ game }: { game: NamedGame }) {
  return game.findings.map((finding) => (
    <Notice key={finding} tone="warning">
      {FINDING_TEXT[finding]}
    </Notice>
  ));
}
