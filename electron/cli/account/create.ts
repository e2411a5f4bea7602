import type { Account } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { Confirmation, PhraseDraft } from '#shared/keys/phrase';
import { expectedTries, parseVanityPattern } from '#shared/keys/vanity';
import type { VanityPattern, VanityProgress, VanityWish } from '#shared/keys/vanity';
import { formatDuration } from '#shared/text';
import { parseLabel } from '../../accounts/import/importer';
import { draftPhrase } from '../../accounts/phrases/phrase-draft';
import type { KeyServices } from '../../services/keys';
import type { CommandContext } from '../context';
import { openKeys, readPassphrase } from './session';
import { LOCKED_WITH_PASSWORD } from './wording';

const PROGRESS_EVERY_MS = 5000;

interface Flags extends VanityWish {
  label?: string;
  phrase?: true;
  words?: number;
  passphrase?: string;
  icap?: true;
}

type Created = Account & { icap?: string; phrase?: string };

export async function create(context: CommandContext, flags: Flags): Promise<void> {
  const label = parseLabel(flags.label ?? '');
  const draft = flags.phrase && draftPhrase(flags.words);
  const pattern =
    (flags.prefix ?? flags.suffix) === undefined ? undefined : parseVanityPattern(flags);
  if (flags.passphrase !== undefined && !draft) {
    throw new HongbaoError('invalid-input', 'A passphrase goes only with --phrase.');
  }
  const keys = await openKeys(context);
  const password = await context.passwords.first(LOCKED_WITH_PASSWORD);

  let created: Created;
  if (draft) created = await withPhrase(context, keys, draft, password, flags);
  else if (pattern) created = await withVanity(context, keys, pattern, password);
  else
    created = await (flags.icap
      ? keys.vanity.createIcap(password)
      : keys.keystore.create(password));

  if (label) await keys.labels.set(created.address, label);
  context.terminal.result(created, [
    'Your new key was generated',
    '',
    `Public address of the key:   ${created.address}`,
    ...(created.icap ? [`Its ICAP:                    ${created.icap}`] : []),
    `Path of the secret key file: ${keys.keystore.find(created).path}`,
    ...(created.phrase ? [`Its secret recovery phrase:  ${created.phrase}`] : []),
    '',
    'Share the address freely, and the key file with nobody.',
    'Back it up (hongbao backup create FILE), and remember the password: it cannot be reset.',
  ]);
}

/** Under `--yes` nobody is there to type words back, so the phrase is part of the result. */
async function withPhrase(
  context: CommandContext,
  { phrases }: KeyServices,
  { words, ask }: PhraseDraft,
  password: string,
  flags: Flags,
): Promise<Created> {
  const { terminal } = context;
  const passphrase = (await readPassphrase(context, flags.passphrase)) ?? '';
  if (context.flags.yes) {
    const phrase = words.join(' ');
    const { account } = await phrases.add({ kind: 'phrase', phrase, passphrase }, password);
    return { ...account, phrase };
  }

  terminal.say('Write down this recovery phrase. Whoever has it has all of its accounts.', '');
  terminal.say(...words.map((word, index) => `${String(index + 1).padStart(4)}. ${word}`), '');
  const confirmation: Confirmation = [];
  for (const position of ask) {
    const word = await terminal.ask(`Word ${position}: `);
    if (word === undefined) {
      throw new HongbaoError('cancelled', 'The phrase was not confirmed, so nothing was saved.');
    }
    confirmation.push({ position, word });
  }
  return (await phrases.create({ words, confirmation, password, passphrase })).account;
}

function withVanity(
  { terminal, signal }: CommandContext,
  { vanity }: KeyServices,
  pattern: VanityPattern,
  password: string,
): Promise<Account> {
  const count = (number: number) => Math.round(number).toLocaleString('en-US');
  terminal.say(`Searching about ${count(expectedTries(pattern))} keys. Ctrl-C cancels.`);
  let nextReport = performance.now() + PROGRESS_EVERY_MS / 5;
  const onProgress = ({ tried, perSecond, expectedSeconds }: VanityProgress) => {
    if (performance.now() < nextReport) return;
    nextReport = performance.now() + PROGRESS_EVERY_MS;
    const wait = formatDuration(Math.ceil(expectedSeconds));
    terminal.say(`Tried ${count(tried)}, ${count(perSecond)} a second. Expect about ${wait}.`);
  };
  return vanity.create(pattern, password, { signal, onProgress });
}
