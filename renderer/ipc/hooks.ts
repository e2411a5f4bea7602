import { useMutation, useQuery } from '@tanstack/react-query';
import type { Calling, InputOf, OutputOf, Topic } from '#shared/ipc/contract';
import type { WalletCalls } from '#shared/ipc/wallet';
import { unwrap } from './reply';

type Name = keyof WalletCalls;
type Input<Call extends Name> = InputOf<WalletCalls[Call]>;
type Output<Call extends Name> = OutputOf<WalletCalls[Call]>;

export function call<Call extends Name>(name: Call, input: Input<Call>): Promise<Output<Call>> {
  const calls: Calling<WalletCalls> = window.wallet;
  return unwrap(calls[name](input));
}

interface ReadOptions {
  /** It is read again whenever the main process announces a change in one of these. */
  on: Topic[];
  /** Also read this often, for what changes unannounced. */
  everyMs?: number;
  /** Whatever else the answer depends on, such as the current network's id. */
  scope?: string;
  enabled?: boolean;
  /** Whether it is read again when a hidden window is shown. */
  onShow?: boolean;
}

export function useRead<Call extends Name>(name: Call, input: Input<Call>, options: ReadOptions) {
  return useQuery({
    queryKey: [name, input, options.scope],
    queryFn: () => call(name, input),
    meta: { topics: options.on },
    refetchInterval: options.everyMs ?? false,
    refetchOnWindowFocus: options.onShow ?? true,
    enabled: options.enabled ?? true,
  });
}

export function useAction<Call extends Name>(name: Call) {
  // Inputs include passwords, so none is kept once its screen has gone.
  return useMutation({ mutationFn: (input: Input<Call>) => call(name, input), gcTime: 0 });
}
