import { useEffect, useRef, type ReactNode } from 'react';

interface ScreenProps {
  title: ReactNode;
  subtitle?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Screen({ title, subtitle, actions, children }: ScreenProps) {
  const heading = useRef<HTMLHeadingElement>(null);
  // Tells a screen reader where it has arrived, and starts the keyboard at the top.
  useEffect(() => heading.current?.focus(), []);
  return (
    <div className="screen">
      <div className="row wide spread wrap">
        <div className="stack close">
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {subtitle && <div className="soft">{subtitle}</div>}
        </div>
        <div className="row">{actions}</div>
      </div>
      {children}
    </div>
  );
}
