import { ZeroAddress } from 'ethers';
import { toFailure } from '#shared/errors';
import { dataQuestion, metaOf, type Question } from '../../rpc/questions';
import { toTransaction } from '../../rpc/requests/transaction-args';
import { requestJson } from '../../rpc/requests/transaction-json';
import type { Frontend } from '../../rpc/desk';

const CALLER = { transport: 'stdio' } as const;
const SUBJECT = {
  title: '',
  summary: '',
  facts: [],
  warnings: [],
  signedFields: [],
  approveLabel: '',
};

/** `--stdio-ui-test`: one made-up request of each kind, which the UI should deny. None can be signed. */
export async function tryUi(ui: Frontend, signal: AbortSignal): Promise<void> {
  const nobody = { address: ZeroAddress, spelling: ZeroAddress };
  const args = { from: nobody, to: nobody };
  const meta = metaOf(CALLER);
  const transaction = requestJson(toTransaction(args, 1n), args);
  const questions: Question[] = [
    { hook: 'ApproveTx', request: { transaction, call_info: null, meta } },
    dataQuestion({ kind: 'message', message: Buffer.from('hello world') }, nobody, [], CALLER),
    { hook: 'ApproveListing', request: { accounts: [], meta } },
    { hook: 'ApproveNewAccount', request: { meta } },
  ];
  ui.notices('info', 'Please deny the next four requests.');
  let failures = 0;
  for (const question of questions) {
    const prompt = ui.approverFor(question).open({ subject: SUBJECT, signal });
    const problem = await prompt
      .decide()
      .then(
        (approved) => approved && 'it was approved',
        (error: unknown) => toFailure(error).message,
      )
      .finally(() => prompt.close());
    if (!problem) continue;
    failures++;
    ui.notices('error', `${question.hook} failed: ${problem}`);
  }
  ui.notices('info', `Tests completed, with ${failures} of ${questions.length} failing.`);
}
