import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { PhraseCalls } from '#shared/ipc/keys';
import { confirmationSchema, passwordSchema } from '#shared/keys/schemas';
import { addressSchema, type Address } from '#shared/primitives';
import { draftPhrase } from '../../../accounts/phrases/phrase-draft';
import { phraseFingerprint, summarize } from '../../../accounts/phrases/phrase-record';
import type { DesktopServices } from '../../../services/desktop';
import type { Handlers } from '../../ipc';
import { handle, nothing } from '../handle';
import { Job } from '../job';
import { newKeySchema, newPasswordSchema, welcome } from './new-account';

const path = z.string().max(200);
const opened = z.object({ id: z.uuid(), password: passwordSchema });
const seedChoice = z.union([opened, z.object({ watched: addressSchema })]);
const newPhrase = newKeySchema.extend({
  words: z.array(z.string().max(20)).max(24),
  confirmation: confirmationSchema,
  passphrase: passwordSchema,
});

export function phraseHandlers(services: DesktopServices): Handlers<PhraseCalls> {
  const { phrases, watchOnly, keystore, backupTimes } = services.keys;
  const discovery = new Job<number>(services, 'Used accounts are already being looked for.');

  return {
    listPhrases: handle(nothing, async () => {
      const records = phrases.offReason ? [] : await phrases.records();
      if (records.length === 0) return [];
      const backedUp = await backupTimes.byFingerprint();
      return records.map((record) => ({
        ...summarize(record),
        isBackedUp: backedUp.has(phraseFingerprint(record)),
      }));
    }),
    draftPhrase: handle(z.int(), draftPhrase),
    createPhrase: handle(newPhrase, async ({ label, ...phrase }) =>
      welcome(services, (await phrases.create(phrase)).account, label),
    ),
    showPhrase: handle(opened, async ({ id, password }) => {
      const seed = await phrases.reveal(id, password);
      if (seed.kind === 'phrase') {
        return { words: seed.phrase.split(' '), passphrase: seed.passphrase };
      }
      throw new HongbaoError('forbidden', 'An extended private key is never shown in a window.');
    }),
    phraseXpub: handle(opened.extend({ path: path.optional() }), (input) =>
      phrases.xpub(input.id, input.password, input.path),
    ),
    changePhrasePassword: handle(opened.extend({ newPassword: newPasswordSchema }), (input) =>
      phrases.changePassword(input.id, input.password, input.newPassword),
    ),
    deletePhrase: handle(opened, ({ id, password }) => phrases.delete(id, password)),
    recoverPhrase: handle(z.uuid(), (id) => phrases.recover(id)),

    deriveAccounts: handle(
      z.object({ seed: seedChoice, paths: z.array(path) }),
      async ({ seed, paths }) => {
        const isWatched = 'watched' in seed;
        const derived = await (isWatched
          ? watchOnly.preview(seed.watched, paths)
          : phrases.preview(seed.id, seed.password, paths));
        const watched = isWatched ? (await watchOnly.all()).map(({ address }) => address) : [];
        const isHere = (address: Address) =>
          keystore.filesOf(address).length > 0 || watched.includes(address);
        return derived.map((pin) => ({ ...pin, isHere: isHere(pin.address) }));
      },
    ),
    pinDerived: handle(z.object({ seed: seedChoice, path }), ({ seed, path }) =>
      'watched' in seed
        ? watchOnly.derive(seed.watched, path, { pin: true })
        : phrases.pin(seed.id, seed.password, path),
    ),
    discoverDerived: handle(seedChoice, (seed) =>
      discovery.run(async ({ signal, onProgress }) => {
        const chain = await services.chains.networks.current();
        let asked = 0;
        const isUsed = (address: Address) => {
          onProgress(asked++);
          return chain.isUsed(address);
        };
        const accounts = await ('watched' in seed
          ? watchOnly.discover(seed.watched, isUsed, signal)
          : phrases.discover(seed.id, seed.password, isUsed, signal));
        return { accounts, networkName: chain.network.name };
      }),
    ),
    discoveryProgress: discovery.progress,
    cancelDiscovery: discovery.cancel,
  };
}
