import type { Calling } from '#shared/ipc/contract';
import type { SignerCalls } from '#shared/ipc/signer';
import { call } from '../bridge';

export const signerCalls: Calling<SignerCalls> = {
  signerStatus: call('signerStatus'),
  changeSigner: call('changeSigner'),
  revokePermission: call('revokePermission'),
  signerSecrets: call('signerSecrets'),
  openVault: call('openVault'),
  lockVault: call('lockVault'),
  rememberPassword: call('rememberPassword'),
  forgetPassword: call('forgetPassword'),
  chooseRules: call('chooseRules'),
  readRules: call('readRules'),
  attestRules: call('attestRules'),
  switchOffRules: call('switchOffRules'),
  auditLog: call('auditLog'),
  checkAuditLog: call('checkAuditLog'),
};
