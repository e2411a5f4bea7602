// The app's two pages, and the walls around them.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import {
  BrowserWindow,
  app,
  nativeTheme,
  protocol,
  session,
  type BrowserWindowConstructorOptions,
  type Session,
} from 'electron';
import { builtFile } from '../support/built-files';

export type Page = 'wallet' | 'approval';

const RELOAD_AFTER_MS = 250;
const SCHEME = 'app';
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');
const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

export function urlOf(page: Page): string {
  return `${SCHEME}://${page}/${page}.html`;
}

/** Must run before the app is ready. */
export function preparePages(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true } },
  ]);
  // Nodes and hosts are reached from Node. Chromium gets no network at all, WebRTC included.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

async function serve(page: Page, url: string): Promise<Response> {
  const { pathname } = new URL(url);
  const isOurs = url === urlOf(page) || /^\/assets\/\w[\w.-]*$/.test(pathname);
  const body = isOurs && (await readFile(builtFile(`renderer${pathname}`)).catch(() => undefined));
  const type = MEDIA_TYPES[extname(pathname)];
  if (!body || !type) return new Response(null, { status: 404 });
  return new Response(body, {
    headers: { 'content-type': type, 'content-security-policy': CONTENT_POLICY },
  });
}

/** Each page has its own, kept in memory only, so that they share nothing. */
function sessionOf(page: Page): Session {
  const walled = session.fromPartition(page);
  if (walled.protocol.isProtocolHandled(SCHEME)) return walled;
  walled.protocol.handle(SCHEME, ({ url }) => serve(page, url));
  walled.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !url.startsWith(`${SCHEME}://${page}/`) }),
  );
  walled.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  walled.setPermissionCheckHandler(() => false);
  walled.on('will-download', (event) => event.preventDefault());
  // It would fetch dictionaries from Google.
  walled.setSpellCheckerEnabled(false);
  walled.setSpellCheckerLanguages([]);
  return walled;
}

export function openPage(page: Page, options: BrowserWindowConstructorOptions): BrowserWindow {
  const window = new BrowserWindow({
    ...options,
    useContentSize: true,
    autoHideMenuBar: true,
    // The page's own background, so that opening and resizing never flash white.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#171412' : '#faf7f2',
    webPreferences: {
      session: sessionOf(page),
      preload: builtFile(`preload/${page}.cjs`),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      devTools: !app.isPackaged,
    },
  });
  // A page holds nothing that matters, so a new one carries on. The pause slows a crash loop.
  window.webContents.on('render-process-gone', () => {
    setTimeout(() => !window.isDestroyed() && window.reload(), RELOAD_AFTER_MS);
  });
  // It rejects only when the window is closed before it has loaded.
  window.loadURL(urlOf(page)).catch(() => undefined);
  return window;
}
