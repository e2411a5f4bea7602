import { session } from 'electron';
import type { SystemProxy } from '../support/proxy';

const SCHEMES: Record<string, string> = {
  PROXY: 'http',
  HTTPS: 'https',
  SOCKS: 'socks4a',
  SOCKS5: 'socks5',
};

/** Asks Chromium, which reads every system's settings. This session loads nothing itself. */
export const systemProxy: SystemProxy = async (target) => {
  const lookUps = session.fromPartition('proxy-look-ups');
  await lookUps.setProxy({ mode: 'system' });
  // As a proxy script writes it: "PROXY host:port; DIRECT".
  const [kind = '', address] = (await lookUps.resolveProxy(target.origin)).split(/[ ;]+/);
  const scheme = SCHEMES[kind];
  return scheme && address && `${scheme}://${address}`;
};
