import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { RULE_SETS } from '#shared/game/rules';
import { MAX_TRANSCRIPT_FILE_BYTES, transcriptFromFile } from '#shared/game/transcript-file';
import { GAME_ACTIONS } from '#shared/game/view';
import type { GameCalls } from '#shared/ipc/games';
import { PRACTICE_NETWORK } from '#shared/practice';
import { accountChoiceSchema as account, addressSchema, bytes32Schema } from '#shared/primitives';
import { writeOutput } from '../../accounts/named-files';
import { verifyOnChain } from '../../chain/contracts/verifier';
import { readHistory } from '../../game/history';
import { readLobby } from '../../game/player/venue';
import { gameIdSchema } from '../../game/record';
import { replay } from '../../game/replay';
import type { DesktopServices } from '../../services/desktop';
import { readLimited } from '../../storage/files';
import { askWhatToOpen, askWhereToSave } from '../file-dialogs';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { handle, nothing } from './handle';

const hostUrl = z.string().max(2000);
const amount = z
  .bigint()
  .nonnegative()
  .lt(2n ** 256n);
const table = z.object({
  session: bytes32Schema,
  terms: z.object({ amount, rules: z.enum(RULE_SETS), feeBps: z.int() }),
});
const action = z.enum(GAME_ACTIONS);
const page = z.object({ offset: z.int().nonnegative(), limit: z.int().min(1).max(200) });

export function gameHandlers(services: DesktopServices, wallet: WalletWindow): Handlers<GameCalls> {
  const { knownHosts, lossLimit, keys } = services;
  const { networks, practice } = services.chains;
  const { player, guard, store } = services.games;
  return {
    listHosts: handle(nothing, async () =>
      (await knownHosts.on(await networks.selected())).map((host) => host.hostUrl),
    ),
    acceptInvite: handle(z.string(), (link) => knownHosts.accept(link)),
    forgetHost: handle(hostUrl, (url) => knownHosts.forget(url)),
    lobby: handle(hostUrl, async (url) => {
      const venue = await knownHosts.venue(url);
      const lobby = await readLobby(venue, { subscribe: true });
      return { ...lobby, cautions: await player.cautionsAbout(venue) };
    }),

    readiness: handle(z.object({ hostUrl, account }), async (input) => {
      // A device's settings may have changed since it was last read.
      await services.devices.refresh();
      const venue = await knownHosts.venue(input.hostUrl);
      const readiness = await player.readiness(venue, input.account.address);
      if (await guard.keys.wasOfferedOn(venue.chain.network.id)) readiness.guardNeeds = undefined;
      const advice = keys.manager.find(input.account).wallet.adviceBeforePlaying?.() ?? [];
      return { ...readiness, warnings: [...readiness.warnings, ...advice] };
    }),

    joinTable: handle(z.object({ hostUrl, table, account, budget: amount }), async (input) => {
      const game = await player.join({ ...input, venue: await knownHosts.venue(input.hostUrl) });
      return game.record.id;
    }),

    liveGames: handle(nothing, () => player.liveGames.map((game) => game.view())),
    game: handle(gameIdSchema, async (id) => {
      const view = await player.view(id);
      const cast = view.network?.id === PRACTICE_NETWORK.id ? (await practice()).names() : {};
      const party = await services.parties.partyOf(view.provider);
      const known = { ...cast, ...party?.names, ...(await keys.labels.all()) };
      const parties = [view.provider, ...view.seats.map((seat) => seat.player)];
      const names = Object.entries(known).filter(([address]) => parties.includes(address));
      return { ...view, names: Object.fromEntries(names), greeting: party?.greeting };
    }),
    actInGame: handle(z.object({ id: gameIdSchema, action, payer: account.optional() }), (input) =>
      player.act(input.id, input.action, input.payer),
    ),
    openPacket: handle(gameIdSchema, (id) => store.markOpened(id)),
    history: handle(page, ({ offset, limit }) => readHistory(store, offset, limit)),

    verifyOnChain: handle(gameIdSchema, async (id) => {
      const { transcript, play } = await store.get(id);
      // Any deployment can judge any game, so the practice one serves where the game's own is gone.
      const own =
        play &&
        (await networks.all()).find(
          ({ id }) => id === play.network.id && id !== PRACTICE_NETWORK.id,
        );
      const network = own ?? PRACTICE_NETWORK;
      const { verifier } = (play && own ? play : await (await practice()).endpoints()).deployment;
      const { verdict } = await verifyOnChain(networks.chain(network), verifier, transcript);
      const agrees = isDeepStrictEqual(verdict, replay(transcript).verdict);
      return { verdict, agrees, verifier, networkName: network.name };
    }),

    exportTranscript: handle(gameIdSchema, async (id) => {
      const { transcript, session } = await store.get(id);
      const defaultPath = `pkt-red-${session.slice(2, 10)}.txt`;
      const path = await askWhereToSave(wallet, { title: 'Export transcript', defaultPath });
      if (path === undefined) return null;
      await writeOutput(path, `${transcript}\n`);
      return path;
    }),

    importTranscript: handle(nothing, async () => {
      const path = await askWhatToOpen(wallet, 'openFile', { title: 'Import transcript' });
      if (path === undefined) return null;
      return store.import(transcriptFromFile(await readLimited(path, MAX_TRANSCRIPT_FILE_BYTES)));
    }),

    guard: handle(nothing, async () => guard.view(await networks.current())),
    fundGuard: handle(z.object({ account, amount }), async (input) =>
      guard.fund(
        await networks.current(),
        { sender: services.sender, account: input.account },
        input.amount,
      ),
    ),
    declineGuard: handle(nothing, async () =>
      guard.keys.noteOfferOn((await networks.selected()).id),
    ),
    emptyGuard: handle(addressSchema, async (to) => guard.empty(await networks.current(), to)),

    lossLimit: handle(nothing, async () => lossLimit.status((await networks.selected()).chainId)),
    setLossLimit: handle(amount.optional(), (limit) => lossLimit.set(limit)),
  };
}
