import type { BackupSummary, RestoreReport } from '#shared/keys/backup';
import { counted, visible } from '#shared/text';
import type { Outcome } from '../accounts/Outcome';

/** Other sections are shown by their own names. */
const SECTIONS = new Map<string, (count: number) => string>([
  ['labels', () => 'account names'],
  ['hardware', () => 'hardware accounts'],
  ['watch-only', () => 'watched accounts'],
  ['games', (count) => counted(count, 'game')],
  ['party-accounts', (count) => counted(count, 'party hosting account')],
  ['guard', (count) => counted(count, 'guard key')],
  ['networks', (count) => counted(count, 'network')],
  ['hosts', () => 'known hosts'],
  ['tables', (count) => counted(count, 'hosted table')],
  ['hosting', () => 'hosting settings'],
  ['loss-limit', () => 'the loss limit'],
  ['contacts', (count) => counted(count, 'contact')],
  ['tokens', (count) => counted(count, 'token')],
  ['escrows', (count) => counted(count, 'known escrow')],
]);

/** "2 key files, account names and 1 game" */
export function contentsOf(held: Pick<BackupSummary, 'keys' | 'phrases' | 'sections'>): string {
  const sections = Object.entries(held.sections).filter(([, count]) => count > 0);
  return new Intl.ListFormat('en-GB').format([
    ...(held.keys > 0 ? [counted(held.keys, 'key file')] : []),
    ...(held.phrases > 0 ? [counted(held.phrases, 'recovery phrase')] : []),
    ...sections.map(([name, count]) => SECTIONS.get(name)?.(count) ?? visible(name.slice(0, 40))),
  ]);
}

export function outcomeOfRestore({ restored, sections, warnings }: RestoreReport): Outcome {
  const added = restored.filter(({ outcome }) => outcome === 'added');
  const keys = added.filter(({ kind }) => kind === 'key').length;
  const what = contentsOf({
    keys,
    phrases: added.length - keys,
    sections: Object.fromEntries(Object.entries(sections).map(([name, one]) => [name, one.added])),
  });
  const differing = restored
    .filter(({ outcome }) => outcome === 'differs')
    .map(({ address }) => `${address} is here under another password, and was kept as it is.`);
  return {
    tone: what ? 'good' : 'plain',
    text: what ? `Restored ${what}.` : 'Nothing was added: it is all here already.',
    warnings: [...new Set(differing), ...warnings],
  };
}
