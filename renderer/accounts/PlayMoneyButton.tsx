import { Coins } from 'lucide-react';
import { useAction } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Button, type ButtonProps } from '../ui/Button';
import { ErrorNotice } from '../ui/Notice';

export function PlayMoneyButton({ look }: Pick<ButtonProps, 'look'>) {
  const { account, network } = useSession();
  const faucet = useAction('getPlayMoney');
  if (!network.playMoney) return null;
  return (
    <>
      <Button
        look={look}
        icon={Coins}
        busy={faucet.isPending}
        onClick={() => faucet.mutate(account.address)}
      >
        Get play money
      </Button>
      <ErrorNotice error={faucet.error} />
    </>
  );
}
