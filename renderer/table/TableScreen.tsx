import './table.css';
import { Dices } from 'lucide-react';
import { PKT, formatAmount } from '#shared/amount';
import type { NamedGame } from '#shared/ipc/games';
import { FINDING_TEXT, FIRST_ESCROW_CAUTION } from '#shared/game/wording';
import { shorten } from '#shared/text';
import { useRead } from '../ipc/hooks';
import { RulesBadge } from '../lobby/TableCard';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { NetworkName, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { Progress } from './Progress';
import { Result } from './Result';
import { Seats } from './Seats';
import { Verification } from './Verification';

/** For a game that another process is playing, and so announces nothing here. */
const REFRESH_MS = 5000;

export function TableScreen({ id }: { id: string }) {
  const game = useRead('game', id, { on: ['games'], everyMs: REFRESH_MS });
  return (
    <Loaded query={game} busy="Opening the table…" failed="This game could not be opened">
      {(view) => <Table game={view} />}
    </Loaded>
  );
}

function Table({ game }: { game: NamedGame }) {
  const { go } = useSession();
  const isOpen = game.phase === 'over' && !game.sealed;
  const subtitle = (
    <span className="row wide wrap table-subtitle">
      <code title={game.session}>{shorten(game.session)}</code>
      <RulesBadge rules={game.terms.rules} />
      {game.network && <NetworkName network={game.network} />}
    </span>
  );
  const again = isOpen && game.account && (
    <Button look="primary" icon={Dices} onClick={() => go({ screen: 'lobby' })}>
      Play again
    </Button>
  );

  return (
    <Screen
      title={`${formatAmount(game.terms.amount, PKT)} table`}
      subtitle={subtitle}
      actions={again}
    >
      {game.findings.map((finding) => (
        <Notice key={finding} tone="warning">
          {FINDING_TEXT[finding]}
        </Notice>
      ))}
      {game.isFirstEscrow && game.phase !== 'over' && <Notice>{FIRST_ESCROW_CAUTION}</Notice>}
      {isOpen ? (
        <>
          <Result game={game} />
          <Verification game={game} />
        </>
      ) : (
        <div className="table-in-play">
          <Seats game={game} />
          <Progress game={game} />
        </div>
      )}
    </Screen>
  );
}
