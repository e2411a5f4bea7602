import type { ApprovalBridge } from '#shared/ipc/approval';
import type { WalletBridge } from '#shared/ipc/wallet';

declare global {
  /** Each page has only its own. */
  interface Window {
    wallet: WalletBridge;
    approval: ApprovalBridge;
  }
}
