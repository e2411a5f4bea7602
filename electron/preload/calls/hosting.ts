import type { HostingCalls } from '#shared/ipc/hosting';
import type { Calling } from '#shared/ipc/contract';
import { call } from '../bridge';

export const hostingCalls: Calling<HostingCalls> = {
  hosting: call('hosting'),
  hostingAlarms: call('hostingAlarms'),
  deployContracts: call('deployContracts'),
  startHosting: call('startHosting'),
  resumeHosting: call('resumeHosting'),
  stopHosting: call('stopHosting'),
};
