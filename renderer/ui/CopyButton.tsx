import { Check, Copy } from 'lucide-react';
import { createContext, use, useEffect, useState } from 'react';
import { IconButton } from './Button';

const CONFIRMATION_MS = 1500;

export const CopyContext = createContext<((text: string) => Promise<unknown>) | undefined>(
  undefined,
);

export function CopyButton({ text, what }: { text: string; what: string }) {
  const copy = use(CopyContext);
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = copied ? setTimeout(() => setCopied(false), CONFIRMATION_MS) : undefined;
    return () => clearTimeout(timer);
  }, [copied]);

  return (
    <IconButton
      icon={copied ? Check : Copy}
      label={copied ? 'Copied' : `Copy ${what}`}
      onClick={() => void copy?.(text).then(() => setCopied(true))}
    />
  );
}
