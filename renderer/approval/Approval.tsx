import './approval.css';
import { useMutation, useQuery } from '@tanstack/react-query';
import { ShieldCheck } from 'lucide-react';
import { useEffect } from 'react';
import type { PromptView } from '#shared/ipc/approval';
import type { PromptReply } from '#shared/prompt';
import { unwrap } from '../ipc/reply';
import { Badge, ErrorNotice } from '../ui/Notice';
import { Busy } from '../ui/Placeholder';
import { Step } from './Step';
import { Subject } from './Subject';

export function Approval() {
  const { data: prompt } = useQuery({
    queryKey: ['prompt'],
    queryFn: () => unwrap(window.approval.currentPrompt(undefined)),
    meta: { topics: ['prompt'] },
  });
  // Keyed, so that nothing typed, scrolled or armed carries over to the next step.
  return prompt ? <Request key={prompt.ticket} prompt={prompt} /> : <Busy>One moment…</Busy>;
}

function Request({
  prompt: { ticket, subject, step, preview, othersWaiting },
}: {
  prompt: PromptView;
}) {
  const { mutate: answer, error } = useMutation({
    mutationFn: (reply: PromptReply) => unwrap(window.approval.answerPrompt({ ticket, reply })),
    gcTime: 0,
  });
  useEffect(() => {
    const onKey = ({ key, repeat }: KeyboardEvent) =>
      key === 'Escape' && !repeat && answer({ kind: 'reject' });
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [answer]);

  return (
    <div className="approval">
      <main className="approval-subject stack" tabIndex={0} aria-label="The request">
        <div className="row spread small soft">
          <span className="row">
            <ShieldCheck /> Hongbao needs your say
          </span>
          {othersWaiting > 0 && <Badge>{othersWaiting} more waiting</Badge>}
        </div>
        <Subject subject={subject} preview={preview} comparing={step.kind === 'wait'} />
      </main>
      <footer className="approval-step stack">
        <ErrorNotice error={error} />
        <Step step={step} approveLabel={subject.approveLabel} answer={answer} />
      </footer>
    </div>
  );
}
