import './approval.css';
import { useMutation, useQuery } from '@tanstack/react-query';
import { ShieldCheck, Timer } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { PromptView } from '#shared/ipc/approval';
import type { PromptReply } from '#shared/prompt';
import { unwrap } from '../ipc/reply';
import { Countdown } from '../ui/Countdown';
import { Badge, ErrorNotice } from '../ui/Notice';
import { Busy } from '../ui/Placeholder';
import { AccountPicker } from './AccountPicker';
import { FeeEditor, FeeLine } from './FeeEditor';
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
  const { accounts, fees, coin } = subject;
  const isDeciding = step.kind === 'decide';
  // An only account is the whole question. Of several, none is shown unless it is picked.
  const [picked, setPicked] = useState(
    accounts?.length === 1 ? accounts.map(({ address }) => address) : [],
  );
  const [isEditingFees, setEditingFees] = useState(false);

  return (
    <div className="approval">
      <main className="approval-subject stack" tabIndex={0} aria-label="The request">
        <div className="row spread small soft">
          <span className="row">
            <ShieldCheck /> Hongbao needs your say
          </span>
          <span className="row">
            {othersWaiting > 0 && <Badge>{othersWaiting} more waiting</Badge>}
            {subject.outside && (
              <Badge icon={Timer}>
                <Countdown endsAt={subject.outside.expiresAt} /> left
              </Badge>
            )}
          </span>
        </div>
        <Subject subject={subject} preview={preview} comparing={step.kind === 'wait'}>
          {isDeciding && accounts && (
            <AccountPicker accounts={accounts} picked={picked} onChange={setPicked} />
          )}
        </Subject>
      </main>
      <footer className="approval-step stack">
        <ErrorNotice error={error} />
        {fees && isEditingFees ? (
          <FeeEditor
            fees={fees}
            onApply={(changed) => answer({ kind: 'fees', fees: changed })}
            onBack={() => setEditingFees(false)}
          />
        ) : (
          <>
            {fees && coin && isDeciding && (
              <FeeLine most={fees.most} coin={coin} onChange={() => setEditingFees(true)} />
            )}
            <Step step={step} subject={subject} picked={accounts && picked} answer={answer} />
          </>
        )}
      </footer>
    </div>
  );
}
