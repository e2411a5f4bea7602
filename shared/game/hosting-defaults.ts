import { ONE_PKT } from '../amount';
import type { TablePlan } from './hosting';

export const DEFAULT_PORT = 8588;

export const DEFAULT_TABLE_PLAN: TablePlan = {
  stakes: [10n * ONE_PKT],
  rules: ['fair'],
  feeBps: 0,
  fillSeconds: 600,
  revealWindow: 3600,
};
