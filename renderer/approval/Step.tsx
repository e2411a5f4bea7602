import { LoaderCircle } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { ARMING_MS } from '#shared/ipc/approval';
import type { PromptReply, PromptStep, PromptSubject } from '#shared/prompt';
import { useNewPassword } from '../ui/NewPassword';
import { Button } from '../ui/Button';
import { Checkbox, Form, TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { PinPad } from './PinPad';

type Answer = (reply: PromptReply) => void;

interface StepProps {
  step: PromptStep;
  subject: PromptSubject;
  /** The accounts that an approval is for, if the request offers a choice. */
  picked: string[] | undefined;
  answer: Answer;
}

export function Step(props: StepProps) {
  const { step, subject, answer } = props;
  switch (step.kind) {
    case 'decide':
      return <Decision {...props} />;
    case 'password':
      return subject.wantsNewPassword ? (
        <NewPassword problem={step.problem} answer={answer} />
      ) : (
        <Password problem={step.problem} answer={answer} />
      );
    case 'pin':
      return <Pin problem={step.problem} answer={answer} />;
    case 'passphrase':
      return <Passphrase {...step} answer={answer} />;
    case 'wait':
      return (
        <>
          <p className="row" role="status">
            <LoaderCircle className="spinner" /> {step.instruction}
          </p>
          <Buttons answer={answer} />
        </>
      );
  }
}

function Buttons({
  answer,
  refusal = 'Cancel',
  children,
}: {
  answer: Answer;
  refusal?: string;
  children?: ReactNode;
}) {
  return (
    <div className="approval-buttons">
      <Button onClick={() => answer({ kind: 'reject' })}>{refusal}</Button>
      {children}
    </div>
  );
}

/** False for a moment after the request appears, and again whenever the window gains the focus. */
function useArmed(): boolean {
  const [armed, setArmed] = useState(false);
  useEffect(() => {
    // A little longer than the main process insists on.
    const wait = () => setTimeout(() => setArmed(true), ARMING_MS + 100);
    let timer = wait();
    const disarm = () => {
      setArmed(false);
      clearTimeout(timer);
      timer = wait();
    };
    window.addEventListener('focus', disarm);
    return () => {
      clearTimeout(timer);
      window.removeEventListener('focus', disarm);
    };
  }, []);
  return armed;
}

/** Neither button takes the focus by itself, so a stray Enter does nothing. */
function Decision({ subject, picked, answer }: StepProps) {
  const isArmed = useArmed();
  const lacksChoice = picked?.length === 0 && subject.accounts?.length !== 0;
  return (
    <Buttons answer={answer} refusal="Reject">
      <Button
        look="primary"
        disabled={!isArmed || lacksChoice}
        onClick={() => answer({ kind: 'approve', accounts: picked })}
      >
        {subject.approveLabel}
      </Button>
    </Buttons>
  );
}

function Continue({ answer }: { answer: Answer }) {
  return (
    <Buttons answer={answer}>
      <Button look="primary" type="submit">
        Continue
      </Button>
    </Buttons>
  );
}

function NewPassword({ problem, answer }: { problem: string | undefined; answer: Answer }) {
  const { fields, confirmed } = useNewPassword();
  const submit = () => {
    const password = confirmed();
    if (password !== undefined) answer({ kind: 'password', password, keepUnlocked: false });
  };
  return (
    <Form onSubmit={submit}>
      {problem && <Notice tone="danger">Choose another: {problem}.</Notice>}
      {fields}
      <Continue answer={answer} />
    </Form>
  );
}

function Password({ problem, answer }: { problem: string | undefined; answer: Answer }) {
  const [password, setPassword] = useState('');
  const [keepUnlocked, setKeepUnlocked] = useState(true);
  return (
    <Form onSubmit={() => answer({ kind: 'password', password, keepUnlocked })}>
      <TextField
        label="Password"
        type="password"
        autoFocus
        value={password}
        onChange={setPassword}
        problem={problem}
      />
      <Checkbox
        label="Stay unlocked until I step away"
        checked={keepUnlocked}
        onChange={setKeepUnlocked}
      />
      <Continue answer={answer} />
    </Form>
  );
}

function Pin({ problem, answer }: { problem: string | undefined; answer: Answer }) {
  const [positions, setPositions] = useState('');
  return (
    <Form onSubmit={() => answer({ kind: 'pin', positions })}>
      <PinPad positions={positions} onChange={setPositions} problem={problem} />
      <Buttons answer={answer}>
        <Button look="primary" type="submit" disabled={positions === ''}>
          Unlock
        </Button>
      </Buttons>
    </Form>
  );
}

function Passphrase({
  canEnterOnDevice,
  problem,
  answer,
}: {
  canEnterOnDevice: boolean;
  problem?: string;
  answer: Answer;
}) {
  const [passphrase, setPassphrase] = useState('');
  const hint = 'Every passphrase opens a different wallet. Leave it empty for the standard one.';
  return (
    <Form onSubmit={() => answer({ kind: 'passphrase', passphrase, onDevice: false })}>
      <TextField
        label="Passphrase"
        type="password"
        autoFocus
        hint={hint}
        problem={problem}
        value={passphrase}
        onChange={setPassphrase}
      />
      <Buttons answer={answer}>
        {canEnterOnDevice && (
          <Button onClick={() => answer({ kind: 'passphrase', passphrase: '', onDevice: true })}>
            Type on device
          </Button>
        )}
        <Button look="primary" type="submit">
          Continue
        </Button>
      </Buttons>
    </Form>
  );
}
