import './party.css';
import { DoorClosed, PartyPopper } from 'lucide-react';
import { PKT, formatAmount } from '#shared/amount';
import { knownNetworkOf } from '#shared/known-networks';
import type { PartyView } from '#shared/party/view';
import { useAction } from '../ipc/hooks';
import { NetworkOffer } from '../networks/NetworkOffer';
import { Address } from '../ui/Address';
import { Button } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { Empty, Loaded } from '../ui/Placeholder';
import { Screen } from '../ui/Screen';
import { GuestsButton } from './GuestsButton';
import { InviteButton } from './Invite';
import { LeaveButton, useLeave } from './LeaveButton';
import { PartyBanner } from './PartyBanner';
import { isOver, peopleAt, useParty } from './party';
import { Room } from './Room';

export function PartyScreen() {
  const party = useParty();
  return (
    <Loaded query={party} busy="Opening the party…" failed="The party could not be opened">
      {(view) =>
        view ? (
          <Party party={view} />
        ) : (
          <Screen title="Party">
            <PartyBanner />
          </Screen>
        )
      }
    </Loaded>
  );
}

function Party({ party }: { party: PartyView }) {
  const { isHosting, invite, table, problem, needsGas } = party;
  const host = peopleAt(party).find(({ isHost }) => isHost);
  const title = isHosting ? (
    'Your party'
  ) : host ? (
    <>
      <bdi>{host.name}</bdi>’s party
    </>
  ) : (
    'Party'
  );
  return (
    <Screen
      title={title}
      subtitle={table && `${formatAmount(table.stake, PKT)} a game`}
      actions={
        !isOver(party) && (
          <>
            {isHosting && invite && <InviteButton invite={invite} />}
            {isHosting && <GuestsButton party={party} />}
            <LeaveButton party={party} />
          </>
        )
      }
    >
      {problem && <Notice tone="warning">{problem}</Notice>}
      {needsGas && <GasNotice />}
      <Stage party={party} />
    </Screen>
  );
}

function Stage({ party }: { party: PartyView }) {
  const { stage, table, isHosting, missingChain, you } = party;
  switch (stage) {
    case 'connecting':
    case 'at-door':
      // Someone whose connection has dropped keeps their place, and their game.
      if (party.gameId) return <Room party={party} />;
      return (
        <div className="card placeholder party-waiting" role="status">
          <Packet width={132} greeting={table?.greeting} />
          {stage === 'at-door' ? (
            <>
              <h2>You are at the door</h2>
              <p>The host will let you in, with a welcome gift to play with.</p>
              <Address address={you} name="Your address" />
            </>
          ) : (
            <>
              <h2>{isHosting ? 'Setting the table…' : 'Finding the host…'}</h2>
              <p>This usually takes a few seconds.</p>
            </>
          )}
        </div>
      );
    case 'needs-network':
      return <MissingNetwork chainId={missingChain ?? 0n} />;
    case 'turned-away':
    case 'ended':
      return party.gameId ? (
        <Room party={party} farewell={<Farewell party={party} />} />
      ) : (
        <Farewell party={party} />
      );
    case 'gathering':
    case 'staking':
    case 'playing':
      return <Room party={party} />;
  }
}

function MissingNetwork({ chainId }: { chainId: bigint }) {
  const known = knownNetworkOf(chainId);
  const name = known?.name ?? `chain ${chainId}`;
  return (
    <section className="card stack party-question">
      <h2>This party plays on {name}</h2>
      <NetworkOffer known={known} submitLabel={`Add ${name} and join`} />
    </section>
  );
}

function Farewell({ party: { stage } }: { party: PartyView }) {
  const leave = useLeave();
  const close = (
    <Button busy={leave.isPending} onClick={() => leave.mutate()}>
      Close the party
    </Button>
  );
  return (
    <div className="card">
      {stage === 'ended' ? (
        <Empty icon={PartyPopper} title="The party is over" action={close}>
          Thank you for playing. Your games are in History.
        </Empty>
      ) : (
        <Empty icon={DoorClosed} title="The host has turned you away" action={close}>
          If that is a mistake, tell them which name you gave, and open the link again.
        </Empty>
      )}
      <ErrorNotice error={leave.error} />
    </div>
  );
}

function GasNotice() {
  const refill = useAction('refillParty');
  return (
    <>
      <Notice tone="warning">
        <div className="row wide spread">
          The party has run out of gas for network fees, so no game can start.
          <Button busy={refill.isPending} onClick={() => refill.mutate(undefined)}>
            Add gas
          </Button>
        </div>
      </Notice>
      <ErrorNotice error={refill.error} />
    </>
  );
}
