import { Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { useAction } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { Form, TextField } from '../ui/Field';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Panel } from './Panel';
import { useHoldings } from './sender';

export function Holdings() {
  const { network } = useSession();
  const holdings = useHoldings();
  const remove = useAction('removeToken');
  const [isAdding, setAdding] = useState(false);
  const add = (
    <Button look="quiet" icon={Plus} onClick={() => setAdding(true)}>
      Add token
    </Button>
  );
  return (
    <Panel title="Balances" action={add}>
      <Loaded
        query={holdings}
        busy={`Connecting to ${network.name}…`}
        failed="The balances could not be read"
      >
        {(held) => (
          <ul className="list">
            {held.map(({ token, currency, amount, problem }) => (
              <li key={token?.address ?? ''} className="list-row">
                <div className="grow payments-amount">
                  {amount === undefined ? (
                    <>
                      <bdi>{currency.symbol}</bdi>{' '}
                      <span className="small field-problem">{problem}</span>
                    </>
                  ) : (
                    <Amount amount={amount} currency={currency} places={6} />
                  )}
                </div>
                {token?.isAdded && (
                  <IconButton
                    icon={Trash2}
                    label={`Remove ${currency.symbol} from this list`}
                    onClick={() => remove.mutate(token.address)}
                  />
                )}
                {token && (
                  <span className="row small soft">
                    Token <Address address={token.address} />
                  </span>
                )}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <ErrorNotice error={remove.error} />
      {isAdding && <AddTokenDialog onClose={() => setAdding(false)} />}
    </Panel>
  );
}

function AddTokenDialog({ onClose }: { onClose: () => void }) {
  const [address, setAddress] = useState('');
  const inspect = useAction('inspectToken');
  const add = useAction('addToken');
  const found = inspect.data;
  return (
    <Dialog title="Add a token" onClose={onClose}>
      <Form
        onSubmit={() =>
          found ? add.mutate(address, { onSuccess: onClose }) : inspect.mutate(address)
        }
      >
        <TextField
          label="Token address"
          placeholder="0x…"
          hint="The address of an ERC-20 contract on this network."
          spellCheck={false}
          maxLength={1000}
          value={address}
          onChange={(typed) => {
            inspect.reset();
            setAddress(typed);
          }}
        />
        {found && (
          <>
            <Facts>
              <Fact label="It calls itself">
                <bdi>{found.symbol}</bdi>
              </Fact>
              <Fact label="Decimal places">{found.decimals}</Fact>
            </Facts>
            <Notice>
              Anyone can make a token with any name. Only the address says which it is.
            </Notice>
          </>
        )}
        <ErrorNotice error={inspect.error ?? add.error} />
        <Button look="primary" type="submit" busy={inspect.isPending || add.isPending}>
          {found ? 'Add this token' : 'Look it up'}
        </Button>
      </Form>
    </Dialog>
  );
}
