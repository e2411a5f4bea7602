import { skipToken, useQuery, useQueryClient } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { useCallback, useEffect, useRef } from 'react';
import { IconButton } from '../ui/Button';
import { Notice, type Tone } from '../ui/Notice';

export interface Outcome {
  tone: Tone;
  text: string;
  warnings?: string[];
}

const queryKey = ['outcome'];

/**
 * Says how something ended, on whichever screen is showing by then. A dialog cannot do that itself:
 * the first account to arrive replaces the first-run screen, dialogs and all.
 */
export function useTell(): (outcome: Outcome | null) => void {
  const client = useQueryClient();
  return useCallback((outcome) => void client.setQueryData(queryKey, outcome), [client]);
}

export function Warnings({ warnings = [] }: { warnings?: string[] | undefined }) {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning">
      <ul className="stack tight warnings" tabIndex={warnings.length > 2 ? 0 : undefined}>
        {warnings.map((warning, index) => (
          <li key={index}>{warning}</li>
        ))}
      </ul>
    </Notice>
  );
}

/** It is forgotten when the screen is left, unless it `staysForNextScreen`. */
export function OutcomeNotice({ staysForNextScreen = false }) {
  const { data: outcome } = useQuery<Outcome | null>({ queryKey, queryFn: skipToken });
  const tell = useTell();
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => (staysForNextScreen ? undefined : () => tell(null)), [staysForNextScreen, tell]);
  useEffect(() => {
    ref.current?.scrollIntoView({ block: 'nearest' });
  }, [outcome]);
  if (!outcome) return null;
  return (
    <div className="stack tight outcome" ref={ref}>
      <Notice tone={outcome.tone}>
        <div className="row spread">
          {outcome.text}
          <IconButton icon={X} label="Dismiss" onClick={() => tell(null)} />
        </div>
      </Notice>
      <Warnings warnings={outcome.warnings} />
    </div>
  );
}
