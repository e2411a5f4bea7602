import { contextBridge } from 'electron';
import type { WalletBridge } from '#shared/ipc/wallet';
import { onChange } from './bridge';
import { accountCalls } from './calls/accounts';
import { appCalls } from './calls/app';
import { backupCalls } from './calls/backup';
import { deviceCalls } from './calls/devices';
import { gameCalls } from './calls/games';
import { hostingCalls } from './calls/hosting';
import { keyCalls } from './calls/keys';
import { networkCalls } from './calls/networks';
import { partyCalls } from './calls/party';
import { paymentCalls } from './calls/payments';
import { signerCalls } from './calls/signer';

const bridge: WalletBridge = {
  onChange,
  ...accountCalls,
  ...appCalls,
  ...backupCalls,
  ...deviceCalls,
  ...gameCalls,
  ...hostingCalls,
  ...keyCalls,
  ...networkCalls,
  ...partyCalls,
  ...paymentCalls,
  ...signerCalls,
};

contextBridge.exposeInMainWorld('wallet', bridge);
