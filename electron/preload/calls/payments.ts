import type { PaymentCalls } from '#shared/ipc/payments';
import type { Calling } from '#shared/ipc/contract';

export const paymentCalls: Calling<PaymentCalls> = {};
