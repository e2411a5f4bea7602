import './preview.css';
import { LoaderCircle } from 'lucide-react';
import type { Preview, Rehearsal } from '#shared/preview';
import { NO_CHANGES, UNEXPLAINED, caveatOf, gasText, problemOf } from '#shared/preview-words';
import { Address } from '../../ui/Address';
import { Amount } from '../../ui/Amount';
import { Notice } from '../../ui/Notice';
import { CallTree } from './CallTree';
import { AllowanceRow, ChangeRow, EffectRow } from './Effects';

export function TransactionPreview({ preview }: { preview: Preview | 'running' }) {
  return (
    <section className="preview stack tight" aria-label="Preview" aria-live="polite">
      {preview === 'running' ? (
        <p className="preview-running row soft">
          <LoaderCircle className="spinner" /> Trying it out on this computer…
        </p>
      ) : (
        <Finished preview={preview} />
      )}
    </section>
  );
}

function Finished({ preview }: { preview: Preview }) {
  const problem = problemOf(preview);
  return (
    <>
      {problem && (
        <Notice tone={preview.kind === 'unavailable' ? 'warning' : 'danger'}>
          <strong>{problem.headline}</strong> <bdi>{problem.detail}</bdi>
        </Notice>
      )}
      {preview.kind === 'ran' && <Outcome rehearsal={preview} />}
    </>
  );
}

function Outcome({ rehearsal }: { rehearsal: Rehearsal }) {
  const { account, failure, changes, allowances, created, unexplained } = rehearsal;
  const { cautions, coin, fee, gasUsed } = rehearsal;
  const own = changes.filter(({ holder }) => holder === account);
  const others = changes.filter(({ holder }) => holder !== account);
  // A payment's recipient belongs in sight, as does a Safe that pays on this account's word.
  const [shown, tucked] = others.length === 1 || own.length === 0 ? [changes, []] : [own, others];
  return (
    <>
      {cautions.map((caution) => (
        <Notice key={caution} tone="warning">
          {caution}
        </Notice>
      ))}
      <div className="card">
        <h2>What it would do</h2>
        <ul className="effects">
          {own.length === 0 && failure === undefined && <li className="soft">{NO_CHANGES}</li>}
          {shown.map((change, index) => (
            <ChangeRow key={index} change={change} coin={coin} isOwn={change.holder === account} />
          ))}
          {allowances.map((allowance, index) => (
            <AllowanceRow key={index} allowance={allowance} />
          ))}
          {created.map((address) => (
            <EffectRow key={address} label="Creates a contract">
              <Address address={address} />
            </EffectRow>
          ))}
          {unexplained.length > 0 && (
            <EffectRow label="Changes data in">
              {unexplained.map((address) => (
                <Address key={address} address={address} />
              ))}
              <span className="small soft">{UNEXPLAINED}</span>
            </EffectRow>
          )}
          <EffectRow label="Likely fee">
            <Amount amount={fee} currency={coin} places={8} />
            <span className="small soft">{gasText(gasUsed)}</span>
          </EffectRow>
        </ul>
      </div>
      <p className="small soft">{caveatOf(rehearsal)}</p>
      <details>
        <summary>Details of the preview</summary>
        <div className="stack tight">
          {tucked.length > 0 && (
            <div className="card">
              <h2>Other accounts</h2>
              <ul className="effects">
                {tucked.map((change, index) => (
                  <ChangeRow key={index} change={change} coin={coin} isOwn={false} />
                ))}
              </ul>
            </div>
          )}
          <CallTree rehearsal={rehearsal} />
        </div>
      </details>
    </>
  );
}
