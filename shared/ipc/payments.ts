export type PaymentCalls = object;
