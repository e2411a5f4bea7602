import { contextBridge } from 'electron';
import type { ApprovalBridge } from '#shared/ipc/approval';
import { call, onChange } from './bridge';

const bridge: ApprovalBridge = {
  onChange,
  currentPrompt: call('currentPrompt'),
  answerPrompt: call('answerPrompt'),
  copyText: call('copyText'),
};

contextBridge.exposeInMainWorld('approval', bridge);
