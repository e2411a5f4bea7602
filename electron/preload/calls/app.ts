import type { AppCalls } from '#shared/ipc/app';
import type { Calling } from '#shared/ipc/contract';
import { call } from '../bridge';

export const appCalls: Calling<AppCalls> = {
  appInfo: call('appInfo'),
  dismissReports: call('dismissReports'),
  untoldEndings: call('untoldEndings'),
  dismissEndings: call('dismissEndings'),
  takeSummons: call('takeSummons'),
  copyText: call('copyText'),
};
