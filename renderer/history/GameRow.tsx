import { FileText, ShieldCheck } from 'lucide-react';
import { PKT, formatAmount } from '#shared/amount';
import type { GameSummary } from '#shared/game/view';
import { formatMoment, shorten } from '#shared/text';
import { useAction } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { ContractAnswer } from '../table/Verification';
import { Amount } from '../ui/Amount';
import { Button } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { VerdictBadge } from './VerdictBadge';

function Net({ game: { account, sealed, net } }: { game: GameSummary }) {
  if (sealed) return <span className="field-problem">Unopened</span>;
  if (net !== undefined) return <Amount amount={net} currency={PKT} places={2} signed />;
  return <span className="soft">{account ? 'In progress' : 'Imported'}</span>;
}

export function GameRow({ game }: { game: GameSummary }) {
  const { go } = useSession();
  const check = useAction('verifyOnChain');
  const { id, terms, network } = game;
  const place = network && (network.playMoney ? 'Play money' : network.name);
  return (
    <li className="game-row">
      <button className="list-row" onClick={() => go({ screen: 'table', id })}>
        {game.account ? <Packet width={22} /> : <FileText className="soft" />}
        <span className="stack close grow">
          <strong className="clipped">
            {formatAmount(terms.amount, PKT)}, {terms.rules} rules
          </strong>
          <span className="small soft clipped">
            {[formatMoment(game.createdAt), place].filter(Boolean).join(' · ')}
          </span>
        </span>
        <VerdictBadge verdict={game.verdict} />
        <strong className="game-row-net">
          <Net game={game} />
        </strong>
      </button>
      <Button
        look="quiet"
        icon={ShieldCheck}
        busy={check.isPending}
        onClick={() => check.mutate(id)}
      >
        Verify on-chain
      </Button>
      {game.satOnBy && (
        <Notice tone="warning">
          The host, <code title={game.satOnBy}>{shorten(game.satOnBy)}</code>, acknowledged a Reveal
          and then sat on it.
        </Notice>
      )}
      {check.data && <ContractAnswer check={check.data} />}
      <ErrorNotice error={check.error} />
    </li>
  );
}
