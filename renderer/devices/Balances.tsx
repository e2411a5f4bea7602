import type { Address } from '#shared/primitives';
import { useRead } from '../ipc/hooks';
import { Amount } from '../ui/Amount';

/** Finds the network for itself, because the first run has no session to give it. */
export function Balances({ address }: { address: Address }) {
  const network = useRead('listNetworks', undefined, { on: ['networks'] }).data?.current;
  const { data, error } = useRead('balances', address, { on: ['balances'], scope: network?.id });
  return (
    <div className="stack close device-balances">
      {data
        ?.slice(0, 2)
        .map(({ token, currency, amount }) => (
          <Amount key={token ?? 'native'} amount={amount} currency={currency} />
        )) ?? (
        <span className="small soft" title={error?.message}>
          {error ? 'Balance unknown' : 'Checking…'}
        </span>
      )}
    </div>
  );
}
