import { Download, ShieldCheck } from 'lucide-react';
import { explainVerdict } from '#shared/game/verdict';
import type { GameView } from '#shared/game/view';
import type { OnChainCheck } from '#shared/ipc/games';
import { shorten } from '#shared/text';
import { VerdictBadge } from '../history/VerdictBadge';
import { useAction } from '../ipc/hooks';
import { Address } from '../ui/Address';
import { Button } from '../ui/Button';
import { CopyButton } from '../ui/CopyButton';
import { Fact, Facts } from '../ui/Facts';
import { ErrorNotice, Notice } from '../ui/Notice';

export function ContractAnswer({
  check: { verdict, agrees, networkName },
}: {
  check: OnChainCheck;
}) {
  const tone = !agrees || verdict.verdict === 'invalid' ? 'danger' : 'good';
  return (
    <Notice tone={tone}>
      <strong>
        The contract on {networkName} says: {verdict.verdict}.
      </strong>{' '}
      {agrees
        ? 'That matches Hongbao’s own check.'
        : 'That differs from Hongbao’s own check, so do not trust this node.'}
    </Notice>
  );
}

export function Verification({ game }: { game: GameView }) {
  const { id, verdict, paid } = game;
  const check = useAction('verifyOnChain');
  const save = useAction('exportTranscript');
  return (
    <section className="card stack" aria-labelledby="transcript">
      <div className="stack tight">
        <div className="row">
          <h2 id="transcript">Transcript</h2>
          <VerdictBadge verdict={verdict.verdict} />
        </div>
        <p className="soft">{explainVerdict(verdict)}</p>
      </div>
      <div className="row wrap">
        <Button icon={ShieldCheck} busy={check.isPending} onClick={() => check.mutate(id)}>
          Verify on-chain
        </Button>
        <Button icon={Download} busy={save.isPending} onClick={() => save.mutate(id)}>
          Export transcript
        </Button>
      </div>
      {check.data && <ContractAnswer check={check.data} />}
      {save.data && <Notice tone="good">Saved to {save.data}</Notice>}
      <ErrorNotice error={check.error ?? save.error} />
      {!game.account && (
        <Notice>
          An imported transcript shows what was signed. It does not show that any money moved.
        </Notice>
      )}
      <Facts>
        <Fact label="Chain">{game.chainId.toString()}</Fact>
        <Fact label="Escrow">
          <Address address={game.escrow} />
        </Fact>
        <Fact label="Host">
          <Address address={game.provider} />
        </Fact>
        {paid && (
          <Fact label="Payout transaction">
            <span className="row address-text">
              <code title={paid.transactionHash}>{shorten(paid.transactionHash)}</code>
              <CopyButton text={paid.transactionHash} what="transaction hash" />
            </span>
          </Fact>
        )}
      </Facts>
    </section>
  );
}
