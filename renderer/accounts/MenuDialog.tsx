import type { LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Dialog } from '../ui/Dialog';

export type MenuItem = { icon: LucideIcon; title: string; note: string } & (
  { form: ReactNode; wide?: boolean } | { run: () => void }
);

interface MenuDialogProps {
  title: string;
  /** What the menu is about. It stays in sight above each form. */
  subject?: ReactNode;
  items: (MenuItem | false)[];
  onClose: () => void;
}

/** Things to do, each of which acts at once or turns the dialog into its form. */
export function MenuDialog({ title, subject, items, onClose }: MenuDialogProps) {
  const [chosenTitle, choose] = useState<string>();
  const offered = items.filter((item) => item !== false);
  const chosen = offered.find((item) => item.title === chosenTitle);
  if (chosen && 'form' in chosen) {
    return (
      <Dialog key={chosen.title} title={chosen.title} wide={chosen.wide ?? false} onClose={onClose}>
        {subject}
        {chosen.form}
      </Dialog>
    );
  }
  return (
    <Dialog title={title} onClose={onClose}>
      {subject}
      <ul className="list card flush menu">
        {offered.map((item) => (
          <li key={item.title}>
            <button
              className="list-row"
              onClick={() => ('run' in item ? item.run() : choose(item.title))}
            >
              <item.icon />
              <span className="stack close">
                <strong>{item.title}</strong>
                <span className="small soft">{item.note}</span>
              </span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
