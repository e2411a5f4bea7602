import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { hexlify } from 'ethers';
import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError, toFailure } from '#shared/errors';
import { SECRET_BYTES, type PartyInvite } from '#shared/party/invite';
import { MAX_PARTY_STAKE, isPlayChainId } from '#shared/party/rules';
import type { Address } from '#shared/primitives';
import type { AuditLog } from '../../audit/audit-log';
import type { Chain } from '../../chain/chain';
import { authenticateOn } from '../../chain/genuine';
import { hostingFolder, storedBonds } from '../../game/host/hosting-folders';
import type { Links } from '../../link/links';
import type { Outbox } from '../../sending/outbox';
import { CleanUps } from '../../support/clean-ups';
import type { Log } from '../../support/log';
import { Loop } from '../../support/loop';
import { partyIdOf } from '../door';
import type { Invitations } from '../invitations';
import { GAMES_PLANNED } from './costs';
import { HostedParty } from './hosted-party';
import { House, type HouseTools } from './house';
import { Houses } from './houses';
import {
  assertNoneInMidGame,
  forgetHostedParty,
  lockParty,
  playFolder,
  readHostedParty,
  writeHostedParty,
} from './party-folder';
import { startPlayChain } from './play-chain';
import { EMPTY_ROOM, type PartyRecord } from './record';
import {
  freshPlayChainId,
  setUpForPlay,
  setUpOnNetwork,
  type Patron,
  type Premises,
} from './set-up';

/** Its PKT suffice for these at the largest stake. */
const PLAY_GIFTS = { left: 200, gasEach: 10n ** 18n };

export interface HostingTools {
  dataFolder: string;
  links: Links;
  invitations: Invitations;
  outbox: Outbox;
  audit: AuditLog;
  patron: Patron;
  contacts(): Promise<Record<Address, string>>;
  log: Log;
  /** No table is opened after this game. */
  lastGame?: number | undefined;
  signal?: AbortSignal | undefined;
}

export interface PartyPlan {
  /** None for play money. */
  chain: Chain | undefined;
  stake: bigint;
  greeting: string;
  games?: number | undefined;
}

export interface Hosting {
  id: string;
  invite: PartyInvite;
  party: HostedParty;
  problem(): string | undefined;
  /** It can be resumed, with the same link. */
  stop(): Promise<void>;
  /** For good, with its play-money chain. If a game has just begun, it only stops, and says no. */
  end(): Promise<boolean>;
}

async function replaceStored({ dataFolder, invitations }: HostingTools): Promise<void> {
  const key = (await readHostedParty(dataFolder))?.key;
  if (key && (await invitations.presence())?.id === partyIdOf(key))
    await invitations.setPresence(undefined);
  await forgetHostedParty(dataFolder);
}

/** Begins a new party, in place of any that is stored. */
export function hostParty(tools: HostingTools, plan: PartyPlan): Promise<Hosting> {
  const { dataFolder, patron } = tools;
  const { chain, stake, greeting, games = GAMES_PLANNED } = plan;
  if (stake < 1n || stake > MAX_PARTY_STAKE) {
    const message = `A party’s stake is above zero and at most ${formatAmount(MAX_PARTY_STAKE, PKT)}.`;
    throw new HongbaoError('invalid-input', message);
  }
  if (chain && (chain.network.playMoney || isPlayChainId(chain.network.chainId)))
    throw new HongbaoError(
      'wrong-network',
      'Friends cannot reach that network. Choose play money instead.',
    );
  const chainId = chain?.network.chainId ?? freshPlayChainId();
  return run(tools, chain ?? chainId, { isNew: true }, async (houseTools) => {
    const { gifts, ...premises } = chain
      ? await setUpOnNetwork(houseTools, new Houses(dataFolder), patron, { stake, games })
      : { ...(await setUpForPlay(houseTools)), gifts: PLAY_GIFTS };
    if (chain) await replaceStored(tools);
    const record = {
      linkSeed: hexlify(randomBytes(32)),
      secret: hexlify(randomBytes(SECRET_BYTES)),
      houseSeed: premises.house.seed,
      chainId,
      escrow: premises.deployment.escrow,
      stake,
      greeting,
      person: patron.account.address,
      gifts,
      room: EMPTY_ROOM,
    };
    await writeHostedParty(dataFolder, record);
    return { ...premises, record };
  });
}

/** `chain` is none for play money. */
export function resumeParty(
  tools: HostingTools,
  record: PartyRecord,
  chain: Chain | undefined,
): Promise<Hosting> {
  return run(tools, chain ?? record.chainId, { isNew: false }, async (houseTools) => {
    const deployment = await authenticateOn(houseTools.chain, record.escrow);
    return { house: new House(record.houseSeed, houseTools), deployment, record };
  });
}

/** `where` is a real network, or the id of the play-money chain to run. */
async function run(
  tools: HostingTools,
  where: Chain | bigint,
  { isNew }: { isNew: boolean },
  prepare: (houseTools: HouseTools) => Promise<Premises & { record: PartyRecord }>,
): Promise<Hosting> {
  const { dataFolder, links, invitations, outbox, audit, signal } = tools;
  const lock = await lockParty(dataFolder);
  const { add: undo, run: undoAll } = new CleanUps();
  const stop = () => undoAll().finally(() => lock.close());
  try {
    if (isNew) await assertNoneInMidGame(dataFolder);
    // On a real network the last party stays until the new one has been approved.
    if (isNew && typeof where === 'bigint') await replaceStored(tools);
    let houseTools: HouseTools, nodeUrl: string | undefined;
    if (typeof where === 'bigint') {
      const play = await startPlayChain(playFolder(dataFolder), lock.fd, where);
      undo(() => play.stop());
      [houseTools, nodeUrl] = [{ chain: play.chain, outbox: play.outbox, signal }, play.url];
    } else houseTools = { chain: where, outbox, audit, signal };

    const { record, ...premises } = await prepare(houseTools);
    const { chainId, escrow, linkSeed: seed, secret } = record;
    const { address } = premises.house;
    const folder = nodeUrl
      ? join(playFolder(dataFolder), 'tables')
      : hostingFolder(dataFolder, { chainId, escrow, address });
    const save = (changed: PartyRecord) => writeHostedParty(dataFolder, changed);
    const party = await HostedParty.start(record, { ...tools, ...premises, folder, nodeUrl, save });
    undo(() => party.stop());

    const port = Number(new URL(party.tables.host.url).port);
    const announce = async () => {
      const link = await links.serve({ seed, secret }, port);
      undo(() => link.stop());
      return link.key;
    };
    const key = record.key ?? (await announce());
    let linkProblem: string | undefined;
    if (record.key) {
      // A game that is under way must be finished, whether or not guests can reach it yet.
      const tell = (problem: string | undefined) => {
        linkProblem = problem;
        party.room.changed.emit();
        return 'done' as const;
      };
      const loop = new Loop(
        () => announce().then(() => tell(undefined)),
        (error) => tell(toFailure(error).message),
      );
      undo(() => void loop.stop());
    } else await party.note({ key });
    const invite = { key, secret };
    const id = await invitations.accept(invite);
    undo(invitations.servedHere(id, port));
    const end = async () => {
      await party.closeTables();
      // A start may have gone out in that very moment.
      if ((await storedBonds(folder)).length > 0) return stop().then(() => false);
      await party.announceEnd();
      await undoAll();
      await forgetHostedParty(dataFolder).finally(() => lock.close());
      return true;
    };
    return { id, invite, party, stop, end, problem: () => linkProblem ?? party.problem };
  } catch (error) {
    await undoAll();
    await lock.close();
    throw error;
  }
}
