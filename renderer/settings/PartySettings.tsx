import { PKT } from '#shared/amount';
import { useAction, useRead } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { Amount } from '../ui/Amount';
import { Button } from '../ui/Button';
import { Fact, Facts } from '../ui/Facts';
import { ErrorNotice, Notice } from '../ui/Notice';

export function PartySettings() {
  const { account, network } = useSession();
  const { data: funds, error } = useRead('partyFunds', undefined, {
    on: ['balances', 'party'],
    scope: network.id,
  });
  const takeBack = useAction('takeBackPartyFunds');
  if (!funds && !error) return null;
  return (
    <section className="card stack tight" aria-labelledby="party-funds">
      <h2 id="party-funds">Party funds</h2>
      <p className="soft">
        Hongbao keeps accounts of its own to host your parties on <bdi>{network.name}</bdi>, and for
        their bots. They are in your backups.
      </p>
      {funds && (
        <>
          <Facts>
            <Fact label="Left for network fees">
              <Amount amount={funds.coins} currency={funds.coin} places={6} />
            </Fact>
            <Fact label="Left for gifts and games">
              <Amount amount={funds.pkt} currency={PKT} />
            </Fact>
          </Facts>
          <div className="row">
            <Button
              busy={takeBack.isPending}
              disabled={funds.coins + funds.pkt === 0n}
              onClick={() => takeBack.mutate(account.address)}
            >
              Take it back into this account
            </Button>
          </div>
        </>
      )}
      {takeBack.isSuccess && (
        <Notice tone="good">All that could be sent went back to {nameOf(account)}.</Notice>
      )}
      <ErrorNotice error={error ?? takeBack.error} />
    </section>
  );
}
