import { mostPerGas } from '../../sending/fees';
import type { Outbox } from '../../sending/outbox';
import type { Signer } from '../../signing/signer';
import type { SendCall } from './live-game';

/** A call that is asked for again while it is stuck is sped up: a new one would only queue behind it. */
export function throughOutbox(outbox: Outbox, signer: Signer): SendCall {
  return async (chain, call, request) => {
    const waiting = await outbox.waiting(chain, request.account.address);
    const twin = waiting.find(
      ({ transaction: { to, data } }) => to === call.to && data === call.data,
    );
    if (twin) {
      const { maxFeePerGas, gasPrice } = twin.transaction;
      const isOutbid = (maxFeePerGas ?? gasPrice ?? 0n) < mostPerGas(await chain.fees());
      if (isOutbid) return outbox.replace(signer, chain, twin.entry.id, 'speed-up', request);
    }
    return outbox.send(signer, chain, call, request);
  };
}
