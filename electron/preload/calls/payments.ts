import type { Calling } from '#shared/ipc/contract';
import type { PaymentCalls } from '#shared/ipc/payments';
import { call } from '../bridge';

export const paymentCalls: Calling<PaymentCalls> = {
  balances: call('balances'),
  holdings: call('holdings'),
  inspectToken: call('inspectToken'),
  addToken: call('addToken'),
  removeToken: call('removeToken'),
  checkRecipient: call('checkRecipient'),
  quotePayment: call('quotePayment'),
  sendPayment: call('sendPayment'),
  activity: call('activity'),
  speedUpTransaction: call('speedUpTransaction'),
  cancelTransaction: call('cancelTransaction'),
  allowances: call('allowances'),
  revokeAllowance: call('revokeAllowance'),
  contacts: call('contacts'),
  saveContact: call('saveContact'),
  removeContact: call('removeContact'),
};
