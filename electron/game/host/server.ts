import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { WebSocketServer } from 'ws';
import { HongbaoError } from '#shared/errors';
import { systemErrorCode } from '../../storage/files';
import type { Lobby } from './lobby';
import { Connection } from './connection';
import type { HostContext } from './context';
import type { Health } from './health';
import type { Limits } from './limits';
import { ConnectionsByNetwork, originOf } from './origin';
import { Peer } from './peer';

const PING_MS = 30_000;
const HEADERS_TIMEOUT_MS = 10_000;
/** Lobby changes within this time share one notice. */
const LOBBY_NOTICE_MS = 100;
const GOODBYE_MS = 1000;
const GOING_AWAY = 1001;

export interface Listening {
  host: string;
  /** 0 takes any free port. */
  port: number;
  tls?: { cert: Buffer; key: Buffer } | undefined;
  /** With one, nothing is served but these paths. */
  door?: { tablesPath: string; others: Record<string, (peer: Peer) => void> };
}

/** The host's server: WebSocket for players, and `GET /health` for its operator. */
export class HostServer {
  readonly #http: http.Server;
  readonly #sockets: WebSocketServer;
  readonly #peers = new Set<Peer>();
  readonly #connections = new Set<Connection>();
  #pinger?: NodeJS.Timeout;
  #lobbyNotice?: NodeJS.Timeout | undefined;

  constructor(
    context: HostContext,
    private readonly lobby: Lobby,
    private readonly health: () => Promise<Health>,
    private readonly listening: Listening,
    limits: Limits,
  ) {
    const timeouts = { headersTimeout: HEADERS_TIMEOUT_MS, requestTimeout: HEADERS_TIMEOUT_MS };
    this.#http = listening.tls
      ? https.createServer({ ...timeouts, ...listening.tls, handshakeTimeout: HEADERS_TIMEOUT_MS })
      : http.createServer(timeouts);
    this.#http.maxConnections = limits.connections;
    const byNetwork = new ConnectionsByNetwork(limits.connectionsPerAddress);
    this.#http.on('connection', (socket) => {
      const address = socket.remoteAddress ?? '';
      socket.on('close', () => byNetwork.close(address));
      if (!byNetwork.open(address)) socket.destroy();
    });
    this.#http.on('request', (request, response) => this.#answerHttp(request, response));

    const options = { noServer: true, maxPayload: limits.messageBytes, perMessageDeflate: false };
    this.#sockets = new WebSocketServer(options);
    this.#http.on('upgrade', (request, socket, head) => {
      const serve = this.#serviceAt(request.url, (peer) => {
        const connection = new Connection(peer, originOf(request), context, lobby, limits);
        this.#connections.add(connection);
        peer.closed.subscribe(() => this.#connections.delete(connection));
      });
      if (!serve) return void socket.destroy();
      this.#sockets.handleUpgrade(request, socket, head, (webSocket) => {
        const peer = new Peer(webSocket, limits, context.log);
        this.#peers.add(peer);
        peer.closed.subscribe(() => this.#peers.delete(peer));
        serve(peer);
      });
    });

    lobby.changed.subscribe(() => this.#noticeLobby());
    lobby.tableChanged.subscribe(({ session, record: { transcript } }) => {
      for (const connection of this.#connections) {
        if (connection.sessions.has(session))
          connection.notify({ event: 'table', session, transcript });
      }
    });
  }

  /** Resolves to the URL that it listens at. */
  async listen(): Promise<string> {
    const { host, port, tls } = this.listening;
    await once(this.#http.listen({ host, port, backlog: 2048 }), 'listening').catch(
      (cause: unknown) => {
        const code = systemErrorCode(cause) ?? 'unknown error';
        const why = code === 'EADDRINUSE' ? 'another program is using it' : code;
        throw new HongbaoError(
          'invalid-input',
          `Could not listen on ${host} port ${port}: ${why}.`,
        );
      },
    );
    this.#pinger = setInterval(() => this.#peers.forEach((peer) => peer.ping()), PING_MS);

    const address = this.#http.address();
    const boundPort = typeof address === 'object' && address ? address.port : port;
    return `${tls ? 'wss' : 'ws'}://${host.includes(':') ? `[${host}]` : host}:${boundPort}/`;
  }

  async close(): Promise<void> {
    clearInterval(this.#pinger);
    clearTimeout(this.#lobbyNotice);
    const closed = new Promise((resolve) => this.#http.close(resolve));
    this.#http.closeAllConnections();
    const { clients } = this.#sockets;
    clients.forEach((client) => client.close(GOING_AWAY, 'The host is stopping.'));
    const impatience = setTimeout(
      () => clients.forEach((client) => client.terminate()),
      GOODBYE_MS,
    );
    await closed;
    clearTimeout(impatience);
  }

  #serviceAt(path: string | undefined, tables: (peer: Peer) => void) {
    const { door } = this.listening;
    if (!door || path === door.tablesPath) return tables;
    return Object.entries(door.others).find(([served]) => served === path)?.[1];
  }

  #answerHttp(request: http.IncomingMessage, response: http.ServerResponse): void {
    const reply = (status: number, body: object) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    if (request.url !== '/health' || this.listening.door) {
      reply(404, { error: 'Connect with WebSocket, or GET /health.' });
      return;
    }
    void this.health().then(({ status, block }) => {
      const load = { tables: this.lobby.tableCount, connections: this.#connections.size };
      reply(status === 'ok' ? 200 : 503, { status, block, ...load });
    });
  }

  #noticeLobby(): void {
    this.#lobbyNotice ??= setTimeout(() => {
      this.#lobbyNotice = undefined;
      for (const connection of this.#connections)
        if (connection.followsLobby) connection.notify({ event: 'lobby' });
    }, LOBBY_NOTICE_MS).unref();
  }
}
