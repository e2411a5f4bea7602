import { useState } from 'react';
import { PKT } from '#shared/amount';
import { DEFAULT_PORT, DEFAULT_TABLE_PLAN } from '#shared/game/hosting-defaults';
import type { HostingSetup } from '#shared/game/hosting';
import { CLASSIC_WARNING } from '#shared/game/rules';
import { useAction } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { AmountField, amountIn, amountText } from '../ui/AmountField';
import { Button } from '../ui/Button';
import { Choices, Form, TextField } from '../ui/Field';
import { ErrorNotice, Notice } from '../ui/Notice';

const FEES = [0, 100, 200, 500];

export function HostingForm({ last }: { last: HostingSetup | null }) {
  const { address, url } = useSession().account;
  const plan = last?.plan ?? DEFAULT_TABLE_PLAN;
  const [escrow, setEscrow] = useState(last?.escrow ?? '');
  const [stake, setStake] = useState(amountText(plan.stakes[0] ?? 0n, PKT));
  const [rules, setRules] = useState(plan.rules[0] ?? 'fair');
  const [feeBps, setFeeBps] = useState(plan.feeBps);
  const [port, setPort] = useState(String(last?.port ?? DEFAULT_PORT));
  const [publicUrl, setPublicUrl] = useState(last?.publicUrl ?? '');
  const deploy = useAction('deployContracts');
  const start = useAction('startHosting');

  const amount = amountIn(stake, PKT);
  const submit = () => {
    if (amount === undefined) return;
    start.mutate({
      account: { address, url },
      escrow: escrow.trim(),
      plan: { ...plan, stakes: [amount], rules: [rules], feeBps },
      port: Number(port),
      publicUrl: publicUrl.trim() || undefined,
    });
  };

  return (
    <Form onSubmit={submit}>
      <div className="stack tight">
        <TextField
          label="Escrow"
          placeholder="0x…"
          value={escrow}
          onChange={setEscrow}
          hint="Share an existing one, or deploy your own and get all of its PKT."
        />
        <div className="row">
          <Button
            busy={deploy.isPending}
            onClick={() =>
              deploy.mutate({ address, url }, { onSuccess: (made) => setEscrow(made.escrow) })
            }
          >
            Deploy new contracts
          </Button>
        </div>
      </div>
      <div className="columns">
        <AmountField label="Stake in PKT" currency={PKT} value={stake} onChange={setStake} />
        <Choices
          label="Rules"
          value={rules}
          onChange={setRules}
          options={[
            { value: 'fair', title: 'Fair' },
            { value: 'classic', title: 'Classic' },
          ]}
        />
        <Choices
          label="Your fee"
          value={feeBps}
          onChange={setFeeBps}
          options={FEES.map((value) => ({ value, title: `${value / 100}%` }))}
        />
      </div>
      {rules === 'classic' && <Notice tone="warning">{CLASSIC_WARNING}</Notice>}
      <div className="columns">
        <TextField
          label="Port"
          type="number"
          min={0}
          max={65535}
          required
          value={port}
          onChange={setPort}
        />
        <TextField
          label="Public address"
          placeholder="Optional: ws://your-host:8588"
          value={publicUrl}
          onChange={setPublicUrl}
          hint="Without one, only this computer can join."
        />
      </div>
      <ErrorNotice error={start.error ?? deploy.error} />
      <div className="row">
        <Button
          look="primary"
          type="submit"
          busy={start.isPending}
          disabled={escrow.trim() === '' || amount === undefined}
        >
          Start hosting
        </Button>
      </div>
    </Form>
  );
}
