import type { ReactNode } from 'react';

export function Facts({ children }: { children: ReactNode }) {
  return <dl className="facts">{children}</dl>;
}

export function Fact({
  label,
  prominent,
  children,
}: {
  label: ReactNode;
  prominent?: boolean | undefined;
  children: ReactNode;
}) {
  return (
    <div className={prominent ? 'prominent' : undefined}>
      <dt>{label}</dt>
      <dd>{children}</dd>
    </div>
  );
}
