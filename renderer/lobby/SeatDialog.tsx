import { useState } from 'react';
import { PKT, formatAmount } from '#shared/amount';
import { CLASSIC_WARNING } from '#shared/game/rules';
import type { Readiness, TableListing } from '#shared/game/view';
import { GUARD_TEXT } from '#shared/game/wording';
import { coinOf } from '#shared/known-networks';
import { counted } from '#shared/text';
import { PlayMoneyButton } from '../accounts/PlayMoneyButton';
import { useAction, useRead } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { Checkbox, Choices, Form } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Submit } from '../ui/Submit';

const BUDGETS_IN_GAMES = [1, 5, 10, 25];

interface SeatProps {
  hostUrl: string;
  table: TableListing;
}

export function SeatDialog({ hostUrl, table, onClose }: SeatProps & { onClose: () => void }) {
  const { address, url } = useSession().account;
  const readiness = useRead(
    'readiness',
    { hostUrl, account: { address, url } },
    { on: ['balances', 'accounts'] },
  );
  return (
    <Dialog title={`Take a seat for ${formatAmount(table.terms.amount, PKT)}`} onClose={onClose}>
      <Loaded
        query={readiness}
        busy="Checking your account…"
        failed="Your account could not be checked"
      >
        {(ready) => <SeatForm hostUrl={hostUrl} table={table} readiness={ready} />}
      </Loaded>
    </Dialog>
  );
}

function SeatForm({
  hostUrl,
  table: { session, terms },
  readiness,
}: SeatProps & { readiness: Readiness }) {
  const { account, network, go } = useSession();
  const [games, setGames] = useState(10);
  const [fundsGuard, setFundsGuard] = useState(true);
  const join = useAction('joinTable');
  const [fund, decline] = [useAction('fundGuard'), useAction('declineGuard')];
  const { guardNeeds } = readiness;
  const { limit, used = 0n } = useRead('lossLimit', undefined, { on: ['games'] }).data ?? {};
  const needsBudget = readiness.budget < terms.amount;
  const budgetFor = (count: number) => terms.amount * BigInt(count);
  const submit = () => {
    const { address, url } = account;
    const seat = {
      hostUrl,
      table: { session, terms },
      account: { address, url },
      budget: budgetFor(games),
    };
    const sit = () => join.mutate(seat, { onSuccess: (id) => go({ screen: 'table', id }) });
    fund.reset();
    if (guardNeeds === undefined) sit();
    else if (fundsGuard)
      fund.mutate({ account: seat.account, amount: guardNeeds }, { onSuccess: sit });
    else decline.mutate(undefined, { onSettled: sit });
  };

  return (
    <Form onSubmit={submit}>
      <Facts>
        <Fact label="Playing as">
          <Address address={account.address} name={nameOf(account)} />
        </Fact>
        <Fact label="Free to stake">
          <Amount amount={readiness.pkt} currency={PKT} />
        </Fact>
        {!needsBudget && (
          <Fact label="Budget left">
            <Amount amount={readiness.budget} currency={PKT} />
          </Fact>
        )}
      </Facts>
      {readiness.pkt < terms.amount ? (
        <>
          <Notice tone="warning">This account does not have enough PKT for the stake.</Notice>
          <PlayMoneyButton look="primary" />
        </>
      ) : limit !== undefined && used + terms.amount > limit ? (
        <Notice tone="warning">
          This stake could take you past your daily loss limit of {formatAmount(limit, PKT)}.
        </Notice>
      ) : (
        <>
          {needsBudget && (
            <div className="stack tight">
              <Choices
                label="First, allow a budget"
                value={games}
                onChange={setGames}
                options={BUDGETS_IN_GAMES.map((count) => ({
                  value: count,
                  title: formatAmount(budgetFor(count), PKT, 2),
                  note: counted(count, 'game'),
                }))}
              />
              <p className="small soft">
                It caps what the escrow may ever take. You still approve each stake.
              </p>
            </div>
          )}
          {guardNeeds !== undefined && (
            <div className="stack tight">
              <Checkbox
                label={`Give the guard ${formatAmount(guardNeeds, coinOf(network))} for gas`}
                checked={fundsGuard}
                onChange={setFundsGuard}
              />
              <p className="small soft">{GUARD_TEXT} You can take it back in Settings.</p>
            </div>
          )}
          {[...(terms.rules === 'classic' ? [CLASSIC_WARNING] : []), ...readiness.warnings].map(
            (warning) => (
              <Notice key={warning} tone="warning">
                {warning}
              </Notice>
            ),
          )}
          <Submit state={fund.isPending || fund.error ? fund : join}>
            {fund.isPending
              ? 'Funding the guard…'
              : join.isPending
                ? 'Waiting for your approval…'
                : 'Continue'}
          </Submit>
        </>
      )}
    </Form>
  );
}
