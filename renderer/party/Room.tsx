import { Check, Coins, WifiOff } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { statusOf } from '#shared/game/wording';
import type { NamedGame } from '#shared/ipc/games';
import type { PartyView, Person } from '#shared/party/view';
import { HowItWorks } from '../lobby/HowItWorks';
import { playersOf } from '../table/Player';
import { Progress } from '../table/Progress';
import { DrawResult, Result } from '../table/Result';
import { GameSeats, PACKET_WIDTH, Seats } from '../table/Seats';
import { Findings, useGame } from '../table/TableScreen';
import { Button } from '../ui/Button';
import { Badge, ErrorNotice, Notice } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { Door } from './Door';
import { InviteCard } from './Invite';
import { NextGame } from './NextGame';
import { peopleAt } from './party';
import { Score } from './Score';
import { Watchers } from './Watchers';

function stateOf({ isHere, hasStaked, wish }: Person) {
  if (!isHere)
    return (
      <Badge tone="warning" icon={WifiOff}>
        Away
      </Badge>
    );
  if (hasStaked)
    return (
      <Badge tone="good" icon={Coins}>
        Staked
      </Badge>
    );
  return wish === 'ready' ? (
    <Badge tone="good" icon={Check}>
      Ready
    </Badge>
  ) : (
    <Badge>Not ready</Badge>
  );
}

/** The user has a stake in it, or a packet from it to open. */
function isUnfinished({ phase, sealed }: NamedGame): boolean {
  return sealed || (phase !== 'over' && phase !== 'lapsing');
}

/** `farewell` stands in for the next game when there will be none. */
export function Room({ party, farewell }: { party: PartyView; farewell?: ReactNode }) {
  const { stage, wish, gameId, lastDraw, table, isHosting, invite } = party;
  const query = useGame(gameId);
  const game = query.data;
  const [justOpened, setJustOpened] = useState<string>();
  const [drawAtArrival] = useState(lastDraw?.number);
  const [putAway, setPutAway] = useState<number>();
  const greeting = table?.greeting ?? '';

  const players = game ? playersOf(game, [...peopleAt(party), ...(lastDraw?.players ?? [])]) : [];
  const isPlaying = game !== undefined && isUnfinished(game);
  const isBetweenGames = stage !== 'staking' && stage !== 'playing';
  const watched = lastDraw?.players.some(({ isYou }) => isYou) ? undefined : lastDraw;
  const isFresh = justOpened === gameId;
  const showsOwnResult =
    !isPlaying && game?.paid && (isFresh || (isBetweenGames && wish === 'undecided' && !watched));
  const showsWatched =
    !isPlaying && !showsOwnResult && isBetweenGames && watched && watched.number !== putAway;
  const backToTable = () => {
    setJustOpened(undefined);
    setPutAway(lastDraw?.number);
  };

  const centre = () => {
    // Until the start, the party knows better than the transcript who is being waited for.
    if (isPlaying && game.phase !== 'seating')
      return <GameSeats game={game} players={players} onOpen={() => setJustOpened(gameId)} />;
    if (showsOwnResult)
      return <Result key={gameId} game={game} players={players} isFresh={isFresh} />;
    if (showsWatched && table)
      return (
        <DrawResult
          key={watched.number}
          {...watched}
          stake={table.stake}
          greeting={greeting}
          isFresh={watched.number !== drawAtArrival}
        >
          <div className="row end result-footer">
            <Button onClick={backToTable}>Back to the table</Button>
          </div>
        </DrawResult>
      );
    return (
      <Seats players={party.seats} stateOf={stateOf}>
        <Packet width={PACKET_WIDTH} greeting={greeting} />
      </Seats>
    );
  };

  const isAlone = peopleAt(party).every(({ isYou, isBot }) => isYou || isBot);
  return (
    <>
      <ErrorNotice error={query.error} />
      {party.refusal && (
        <Notice tone="danger">
          <strong>Your stake was not placed.</strong> {party.refusal}
        </Notice>
      )}
      {game && <Findings game={game} />}
      {game?.phase === 'over' && !game.paid && isBetweenGames && <Notice>{statusOf(game)}</Notice>}
      <div className="room">
        <div className="stack">
          {centre()}
          <Watchers party={party} />
        </div>
        <div className="stack">
          {isHosting && <Door guests={party.atDoor} />}
          {isHosting && invite && isAlone && !gameId && !farewell && <InviteCard invite={invite} />}
          {game && (isPlaying || game.phase === 'lapsing') && <Progress game={game} />}
          {farewell ??
            (!isPlaying && (
              <NextGame party={party} isRematch={Boolean(showsOwnResult)} onWish={backToTable} />
            ))}
          {!isHosting && !gameId && !lastDraw && !farewell && <HowItWorks />}
          <Score party={party} isHidden={isPlaying || (gameId !== undefined && query.isPending)} />
        </div>
      </div>
    </>
  );
}
