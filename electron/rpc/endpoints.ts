import { toFailure } from '#shared/errors';
import type { SignerAddresses } from '#shared/signer';
import type { AuditLog } from '../audit/audit-log';
import { Admission } from './admission';
import { EXTERNAL_API_VERSION, clefApi } from './clef/clef-api';
import type { Desk } from './desk';
import { Dispatcher } from './dispatcher';
import { SigningRequests } from './signing-requests';
import { serveHttp, type HttpOptions } from './transport/http';
import { serveIpc } from './transport/ipc';
import type { Listener } from './transport/listen';
import { Permissions } from './wallet/permissions';
import { walletApi } from './wallet/wallet-api';

const INTERNAL_API_VERSION = '7.0.1';

export interface EndpointPlan {
  /** Clef's API, on this socket and on this port. */
  ipcPath?: string | undefined;
  http?: HttpOptions | undefined;
  wallet?: HttpOptions | undefined;
  audit: AuditLog | undefined;
  timeoutMs?: number | undefined;
}

export interface Endpoints {
  addresses: SignerAddresses;
  permissions: Permissions;
  /** Withdraws whatever is waiting, and resolves once that is in the audit log. */
  close(): Promise<void>;
}

/** What Clef tells its rules and its UI when it has started. */
export function startupInfo({ ipc, http }: SignerAddresses) {
  const info = {
    intapi_version: INTERNAL_API_VERSION,
    extapi_version: EXTERNAL_API_VERSION,
    extapi_http: http ?? 'n/a',
    extapi_ipc: ipc ?? 'n/a',
  };
  return { info };
}

async function greetRules(desk: Desk, addresses: SignerAddresses): Promise<void> {
  const ruleset = await desk.rules()?.inForce();
  await ruleset
    ?.tell('OnSignerStartup', startupInfo(addresses))
    .catch((error: unknown) => desk.frontend.notices('error', toFailure(error).message));
}

/** Opens all of the plan's endpoints, or none. */
export async function openEndpoints(desk: Desk, plan: EndpointPlan): Promise<Endpoints> {
  const signing = new SigningRequests(desk);
  const permissions = new Permissions();
  const onFault = (problem: string) => desk.frontend.notices('error', problem);
  const shared = {
    admission: new Admission(),
    audit: plan.audit,
    timeoutMs: plan.timeoutMs,
    onFault,
  };
  const clef = new Dispatcher(clefApi(desk, signing), shared);
  const wallet = new Dispatcher(walletApi(desk, signing, permissions), shared);

  const listeners: Listener[] = [];
  const open = async (opening: Promise<Listener>) => {
    const listener = await opening;
    listeners.push(listener);
    return listener.address;
  };
  const close = async () => {
    await Promise.all(listeners.splice(0).map((listener) => listener.close()));
    await Promise.all([clef.settled(), wallet.settled()]);
    signing.close();
  };
  try {
    const addresses = {
      ipc: plan.ipcPath && (await open(serveIpc(clef, plan.ipcPath))),
      http: plan.http && (await open(serveHttp(clef, plan.http))),
      wallet: plan.wallet && (await open(serveHttp(wallet, plan.wallet))),
    };
    await greetRules(desk, addresses);
    return { addresses, permissions, close };
  } catch (error) {
    await close();
    throw error;
  }
}
