import { HongbaoError } from '#shared/errors';
import { commitmentTo } from '#shared/game/settlement';
import { openTableStore, tableFormat } from '../../game/host/context';
import { hostingFolder, listHosts } from '../../game/host/hosting-folders';
import { replay } from '../../game/replay';
import type { BackupItem, BackupSection } from '../../backup/section';

/** Where a table belongs follows from its signed Offer, and from nothing else in the backup. */
function parse({ content, secret }: BackupItem) {
  if (!secret) throw new HongbaoError('damaged', 'It is a host’s table, but was not encrypted.');
  const record = tableFormat.parse(Buffer.from(content), 'It');
  const { referee, opening } = replay(record.transcript);
  const { session, offer } = opening;
  if (commitmentTo(record.secret) !== offer.commitment)
    throw new HongbaoError('damaged', 'Its secret is not the one in its Offer.');
  return { record, session, host: { ...referee.domain, address: offer.provider } };
}

/** The tables that the user's hosts have open. A bond is lost without its table's secret. */
export function tableSection(dataFolder: string): BackupSection {
  return {
    name: 'tables',
    async collect() {
      const items = [];
      for (const host of await listHosts(dataFolder)) {
        const store = openTableStore(hostingFolder(dataFolder, host));
        for (const id of await store.ids('live')) {
          const record = await store.read(id).catch(() => undefined);
          // An empty item fails its check, so the backup names that one table as left out.
          items.push({ id, content: record ? tableFormat.serialize(record) : '', secret: true });
        }
      }
      return items;
    },
    check: parse,
    async restore(item) {
      const { record, session, host } = parse(item);
      const store = openTableStore(hostingFolder(dataFolder, host));
      if (await store.read(session)) return 'kept';
      // It may have started since the backup was made. Only the chain can say that it did not.
      await store.write(session, 'live', { ...record, startAttempted: true });
      return 'added';
    },
    advice: () =>
      Promise.resolve([
        'Tables that you hosted were restored. Start hosting again now, in case one has a bond out.',
      ]),
  };
}
