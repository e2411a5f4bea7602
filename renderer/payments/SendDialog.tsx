import { useEffect, useId, useState } from 'react';
import { hasCode } from '#shared/errors';
import type { Order } from '#shared/ipc/payments';
import { coinOf } from '#shared/known-networks';
import type { Holding, Quote } from '#shared/payments';
import { useAction, useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { AmountField, amountIn, amountText } from '../ui/AmountField';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { Field, Form, TextField } from '../ui/Field';
import { ErrorNotice, NetworkName, Notice } from '../ui/Notice';
import { useContacts, useHoldings, useSender } from './sender';

const TYPING_PAUSE_MS = 300;
const QUOTE_MS = 12_000;

/** The value once it has stopped changing, so that the node is not asked at every key. */
function useSettled<Value>(value: Value): Value | undefined {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled === value ? value : undefined;
}

export function SendDialog({ payee, onClose }: { payee: string; onClose: () => void }) {
  const sender = useSender();
  const coin = coinOf(useSession().network);
  const holdings: Holding[] = useHoldings().data ?? [{ currency: coin }];
  const [to, setTo] = useState(payee);
  const [token, setToken] = useState<string>();
  const [text, setText] = useState('');
  const [isMax, setMax] = useState(false);
  const held = holdings.find((each) => each.token?.address === token);
  const currency = held?.currency ?? coin;

  const settledTo = useSettled(to);
  const check = useRead(
    'checkRecipient',
    { ...sender, to },
    { on: ['payments'], enabled: Boolean(settledTo?.trim()) },
  );
  const amount = isMax ? 'max' : held && amountIn(text, currency);
  const settledAmount = useSettled(amount);
  const order: Order = { ...sender, to: check.data?.address ?? '', token, amount: amount ?? 0n };
  const send = useAction('sendPayment');
  const quote = useRead('quotePayment', order, {
    on: [],
    everyMs: QUOTE_MS,
    enabled: settledAmount !== undefined && !send.isPending,
  });
  const isReady = check.isSuccess && quote.isSuccess;
  const isMistyped = hasCode(check.error, 'invalid-input');
  const maxText = quote.data ? amountText(quote.data.amount, currency) : '';

  return (
    <Dialog title="Send" onClose={onClose}>
      <Form onSubmit={() => isReady && send.mutate({ ...order, to }, { onSuccess: onClose })}>
        <PayeeField
          value={to}
          onChange={setTo}
          problem={isMistyped ? check.error?.message : undefined}
          hint={check.data && <Address address={check.data.address} name={check.data.name} />}
        />
        {check.data?.warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        <div className="send-amount">
          <Field label="Asset">
            {(control) => (
              <select
                {...control}
                value={token ?? ''}
                onChange={({ target }) => setToken(target.value || undefined)}
              >
                {holdings.map((each) => (
                  <option key={each.token?.address ?? ''} value={each.token?.address ?? ''}>
                    {each.currency.symbol}
                  </option>
                ))}
              </select>
            )}
          </Field>
          <AmountField
            label="Amount"
            currency={currency}
            value={isMax ? maxText : text}
            onChange={(typed) => {
              setMax(false);
              setText(typed);
            }}
            hint={
              held?.amount !== undefined && (
                <>
                  You have <Amount amount={held.amount} currency={currency} />
                </>
              )
            }
          />
          <Button aria-pressed={isMax} onClick={() => setMax(true)}>
            Max
          </Button>
        </div>
        <Costs quote={quote.isSuccess ? quote.data : undefined} isBusy={quote.isLoading} />
        <ErrorNotice error={quote.error ?? (isMistyped ? null : check.error) ?? send.error} />
        <Button look="primary" type="submit" busy={send.isPending} disabled={!isReady}>
          {send.isPending ? 'Waiting for your approval…' : 'Review payment'}
        </Button>
      </Form>
    </Dialog>
  );
}

function PayeeField(field: Omit<Parameters<typeof TextField>[0], 'label'>) {
  const { account, accounts } = useSession();
  const listId = useId();
  const own = accounts.filter(({ address }) => address !== account.address);
  // Past payees are not offered: picking from history is how look-alikes get paid.
  const names = new Map([
    ...own.map(({ address, label }) => [address, label ?? 'Your account'] as const),
    ...(useContacts().data ?? []).map(({ address, name }) => [address, name] as const),
  ]);
  return (
    <>
      <TextField
        {...field}
        label="To"
        placeholder="0x…, or a name in your address book"
        list={listId}
        maxLength={1000}
        spellCheck={false}
        autoComplete="off"
      />
      <datalist id={listId}>
        {[...names].map(([address, name]) => (
          <option key={address} value={address} label={name} />
        ))}
      </datalist>
    </>
  );
}

function Costs({ quote, isBusy }: { quote: Quote | undefined; isBusy: boolean }) {
  const { network } = useSession();
  return (
    <Facts>
      <Fact label="Network">
        <NetworkName network={network} />
      </Fact>
      <Fact label="Network fee">
        {quote ? (
          <>
            about <Amount amount={quote.likelyFee} currency={coinOf(network)} places={7} />
            <span className="soft">
              , at most <Amount amount={quote.highestFee} currency={coinOf(network)} places={7} />
            </span>
          </>
        ) : (
          <span className="soft">{isBusy ? 'Estimating…' : 'Not yet known'}</span>
        )}
      </Fact>
    </Facts>
  );
}
