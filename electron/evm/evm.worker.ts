import { parentPort } from 'node:worker_threads';
import { toFailure } from '#shared/errors';
import { RemoteState } from './engine/remote-state';
import { estimate } from './estimate';
import type { JobInputs, JobKind, JobMessage, JobOutputs, JobReply } from './jobs';
import type { Limits } from './limits';
import { simulate } from './preview/simulate';
import { transition } from './t8n/transition';
import { trace } from './trace/trace';

const runners: {
  [Kind in JobKind]: (
    input: JobInputs[Kind],
    limits: Limits,
    remote: RemoteState,
  ) => Promise<JobOutputs[Kind]>;
} = { preview: simulate, gas: estimate, trace, t8n: transition };

async function reply<Kind extends JobKind>(job: JobMessage<Kind>): Promise<JobReply<Kind>> {
  try {
    const remote = new RemoteState(job.port, job.answered);
    return { output: await runners[job.kind](job.input, job.limits, remote) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

parentPort?.on('message', (job: JobMessage<JobKind>) => {
  void reply(job).then((message) => parentPort?.postMessage(message));
});
