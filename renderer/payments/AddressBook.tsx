import { ArrowUpRight, Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { Contact } from '#shared/payments';
import { useAction, useRead } from '../ipc/hooks';
import { Address } from '../ui/Address';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Form, TextField } from '../ui/Field';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { Submit } from '../ui/Submit';
import { VirtualList } from '../ui/VirtualList';
import { Panel } from './Panel';
import { useContacts, useSender } from './sender';

export function AddressBook({ onPay }: { onPay: ((address: string) => void) | undefined }) {
  const contacts = useContacts();
  const remove = useAction('removeContact');
  const [edited, setEdited] = useState<Contact>();
  const add = (
    <Button look="quiet" icon={Plus} onClick={() => setEdited({ address: '', name: '' })}>
      Add contact
    </Button>
  );
  const row = ({ address, name }: Contact) => (
    <div className="list-row">
      <div className="grow">
        <Address address={address} name={name} />
      </div>
      <div className="row">
        {onPay && (
          <IconButton icon={ArrowUpRight} label={`Pay ${name}`} onClick={() => onPay(address)} />
        )}
        <IconButton
          icon={Pencil}
          label={`Rename ${name}`}
          onClick={() => setEdited({ address, name })}
        />
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => remove.mutate(address)} />
      </div>
    </div>
  );

  return (
    <Panel title="Address book" action={add}>
      <Loaded query={contacts} busy="Reading contacts…" failed="Your contacts could not be read">
        {(all) =>
          all.length === 0 ? (
            <p className="payments-note">
              Save the addresses that you pay, and Hongbao will warn you of any that only look like
              them.
            </p>
          ) : (
            <VirtualList
              label="Contacts"
              items={all}
              keyOf={({ address }) => address}
              rowHeight={49}
              visibleRows={8}
            >
              {row}
            </VirtualList>
          )
        }
      </Loaded>
      <ErrorNotice error={remove.error} />
      {edited && <ContactDialog contact={edited} onClose={() => setEdited(undefined)} />}
    </Panel>
  );
}

function ContactDialog({ contact, onClose }: { contact: Contact; onClose: () => void }) {
  const isNew = contact.address === '';
  const [name, setName] = useState(contact.name);
  const [address, setAddress] = useState(contact.address);
  const save = useAction('saveContact');
  const check = useRead('checkRecipient', { ...useSender(), to: address }, { on: [] });
  return (
    <Dialog title={isNew ? 'Add a contact' : 'Rename contact'} onClose={onClose}>
      <Form onSubmit={() => save.mutate({ address, name }, { onSuccess: onClose })}>
        <TextField label="Name" required maxLength={60} value={name} onChange={setName} />
        <TextField
          label="Address"
          placeholder="0x…"
          required
          readOnly={!isNew}
          spellCheck={false}
          maxLength={1000}
          value={address}
          onChange={setAddress}
        />
        {check.data?.warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        <Submit state={save}>Save</Submit>
      </Form>
    </Dialog>
  );
}
