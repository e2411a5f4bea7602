import './signer.css';
import { useId, type ReactNode } from 'react';

interface SectionProps {
  title: string;
  badge?: ReactNode;
  about: string;
  actions: ReactNode;
  children: ReactNode;
}

export function Section({ title, badge, about, actions, children }: SectionProps) {
  const id = useId();
  return (
    <section className="card stack" aria-labelledby={id}>
      <div className="row wide spread signer-heading">
        <div className="stack tight">
          <div className="row">
            <h2 id={id}>{title}</h2>
            {badge}
          </div>
          <p className="soft">{about}</p>
        </div>
        <div className="row">{actions}</div>
      </div>
      {children}
    </section>
  );
}
