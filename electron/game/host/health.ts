import { join } from 'node:path';
import { toFailure } from '#shared/errors';
import { writeDurably } from '../../storage/files';
import { briefly } from '../../support/briefly';
import type { HostContext } from './context';
import type { Lobby } from './lobby';

const FRESH_MS = 1000;
/** More than a table's record, so that it fails whenever one of those would. */
const PROBE = new Uint8Array(16 * 1024);

export interface Health {
  /** `ok`, or the worst that is wrong. Anyone may be told it. */
  status: string;
  block?: number;
  /** For the owner alone: these can name paths and nodes. */
  problems: string[];
}

/** Gives the function that finds out whether the host could take a game to its end just now. */
export function healthCheck({ chain, store }: HostContext, lobby: Lobby): () => Promise<Health> {
  const messageOf = (error: unknown) => toFailure(error).message;
  const tryDisk = briefly(FRESH_MS, () =>
    writeDurably(join(store.path, '.probe'), PROBE).then(() => undefined, messageOf),
  );
  const askNode = async () => {
    const [head, shortfall] = await Promise.all([chain.head(), lobby.budget.shortfall(0n)]);
    return { block: head.number, funds: shortfall && `The host starts no games: ${shortfall}.` };
  };

  return async () => {
    const [disk, node] = await Promise.all([tryDisk(), askNode().catch(messageOf)]);
    const { state } = chain.node.health;
    const findings = [
      typeof node === 'string'
        ? { status: state === 'ok' ? 'node-refusing' : `node-${state}`, problem: node }
        : { status: 'short-of-funds', problem: node.funds },
      { status: 'disk-failing', problem: disk },
      ...lobby.problems.map((problem) => ({ status: 'table-stuck', problem })),
    ].flatMap(({ status, problem }) => (problem ? [{ status, problem }] : []));
    return {
      status: findings[0]?.status ?? 'ok',
      ...(typeof node !== 'string' && { block: node.block }),
      problems: [...new Set(findings.map(({ problem }) => problem))],
    };
  };
}
