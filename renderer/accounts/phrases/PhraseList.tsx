import { Eye, GitBranch, KeyRound, ScrollText, Share2, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { PhraseView } from '#shared/ipc/keys';
import { FORMAT_NAMES } from '#shared/keys/import';
import { counted, shorten } from '#shared/text';
import { useRead } from '../../ipc/hooks';
import { Address } from '../../ui/Address';
import { Button } from '../../ui/Button';
import { ErrorNotice } from '../../ui/Notice';
import { MenuDialog, type MenuItem } from '../MenuDialog';
import { useTell, type Outcome } from '../Outcome';
import { NotBackedUpBadge } from '../StatusBadge';
import { DeletePhraseForm, DeriveForm, PhrasePasswordForm } from './PhraseForms';
import { ShowWordsForm, XpubForm } from './PhraseForms';

function PhraseDialog({ phrase, onClose }: { phrase: PhraseView; onClose: () => void }) {
  const tell = useTell();
  const onDone = (outcome: Outcome) => {
    tell(outcome);
    onClose();
  };
  const form = { phrase, onDone };
  const items: (MenuItem | false)[] = [
    {
      icon: GitBranch,
      title: 'Derive accounts',
      note: 'Pin any path, or find the accounts that have been used.',
      form: <DeriveForm {...form} />,
      wide: true,
    },
    phrase.kind === 'phrase' && {
      icon: Eye,
      title: 'Write the words down',
      note: 'For another copy on paper.',
      form: <ShowWordsForm {...form} />,
    },
    {
      icon: Share2,
      title: 'Extended public key',
      note: 'Lets another wallet watch these accounts.',
      form: <XpubForm {...form} />,
    },
    {
      icon: KeyRound,
      title: 'Change password',
      note: 'Encrypt it anew.',
      form: <PhrasePasswordForm {...form} />,
    },
    {
      icon: Trash2,
      title: 'Delete',
      note: 'It can be recovered afterwards.',
      form: <DeletePhraseForm {...form} />,
    },
  ];
  const subject = <Address address={phrase.address} name="First account" />;
  return (
    <MenuDialog
      title={FORMAT_NAMES[phrase.kind]}
      subject={subject}
      items={items}
      onClose={onClose}
    />
  );
}

export function PhraseList() {
  const { data: phrases = [], error } = useRead('listPhrases', undefined, { on: ['keys'] });
  const [managed, manage] = useState<PhraseView>();
  return (
    <>
      <ErrorNotice error={error} />
      {phrases.length > 0 && (
        <section className="stack tight" aria-labelledby="phrases">
          <h2 id="phrases">Recovery phrases</h2>
          <ul className="list card flush">
            {phrases.map((phrase) => (
              <li key={phrase.id} className="list-row wrapping-row">
                <ScrollText />
                <div className="stack close grow">
                  <strong>
                    {FORMAT_NAMES[phrase.kind]} of {shorten(phrase.address)}
                  </strong>
                  <span className="small soft">
                    {counted(phrase.pins.length, 'pinned account')}
                  </span>
                </div>
                {!phrase.isBackedUp && <NotBackedUpBadge />}
                <Button
                  aria-label={`Open the phrase of ${shorten(phrase.address)}`}
                  onClick={() => manage(phrase)}
                >
                  Open
                </Button>
              </li>
            ))}
          </ul>
        </section>
      )}
      {managed && <PhraseDialog phrase={managed} onClose={() => manage(undefined)} />}
    </>
  );
}
