import { Check, Copy } from 'lucide-react';
import { createContext, use, useEffect, useState } from 'react';
import { IconButton } from './Button';

const CONFIRMATION_MS = 1500;

export const CopyContext = createContext<((text: string) => Promise<unknown>) | undefined>(
  undefined,
);

export function useCopy(text: string) {
  const write = use(CopyContext);
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    const timer = copied ? setTimeout(() => setCopied(false), CONFIRMATION_MS) : undefined;
    return () => clearTimeout(timer);
  }, [copied]);
  return { copied, copy: () => void write?.(text).then(() => setCopied(true)) };
}

export function CopyButton({ text, what }: { text: string; what: string }) {
  const { copy, copied } = useCopy(text);
  return (
    <IconButton
      icon={copied ? Check : Copy}
      label={copied ? 'Copied' : `Copy ${what}`}
      onClick={copy}
    />
  );
}
