import { KeyRound, Landmark, ScrollText, Sparkles } from 'lucide-react';
import { MenuDialog } from '../MenuDialog';
import { CreateAccountForm, CreateIcapForm } from './CreateAccountForm';
import { CreatePhrase } from './CreatePhrase';
import { CreateVanity } from './CreateVanity';

export function NewAccountDialog({ onClose }: { onClose: () => void }) {
  const items = [
    {
      icon: KeyRound,
      title: 'Single key',
      note: 'One account, in one encrypted file.',
      form: <CreateAccountForm onCreated={onClose} />,
    },
    {
      icon: ScrollText,
      title: 'Recovery phrase',
      note: 'Words on paper that bring back any number of accounts.',
      form: <CreatePhrase onCreated={onClose} />,
    },
    {
      icon: Sparkles,
      title: 'Vanity address',
      note: 'An address that starts or ends as you choose.',
      form: <CreateVanity onCreated={onClose} />,
    },
    {
      icon: Landmark,
      title: 'ICAP address',
      note: 'An address short enough to be written like a bank account number.',
      form: <CreateIcapForm onCreated={onClose} />,
    },
  ];
  return <MenuDialog title="New account" items={items} onClose={onClose} />;
}
