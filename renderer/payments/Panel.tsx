import { useId, type ReactNode } from 'react';

export function Panel(props: { title: string; action?: ReactNode; children: ReactNode }) {
  const titleId = useId();
  return (
    <section className="card flush payments-panel" aria-labelledby={titleId}>
      <div className="row spread payments-panel-head">
        <h2 id={titleId}>{props.title}</h2>
        {props.action}
      </div>
      {props.children}
    </section>
  );
}
