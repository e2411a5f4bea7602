export interface Limits {
  messageBytes: number;
  connections: number;
  /** See `ConnectionsByNetwork`. */
  connectionsPerAddress: number;
  /** Each connection may send a burst of this many requests, refilled at `requestsPerSecond`. */
  requestBurst: number;
  requestsPerSecond: number;
  /** Requests that one connection may have waiting before its socket is no longer read. */
  requestsInFlight: number;
  /** A client that leaves more than this unread is dropped. */
  unreadBytes: number;
  subscriptionsPerConnection: number;
  reservationsPerConnection: number;
}

export const DEFAULT_LIMITS: Limits = {
  messageBytes: 4096,
  connections: 4096,
  connectionsPerAddress: 32,
  requestBurst: 120,
  requestsPerSecond: 30,
  requestsInFlight: 8,
  unreadBytes: 1024 * 1024,
  subscriptionsPerConnection: 64,
  reservationsPerConnection: 4,
};

export const DEFAULT_MAX_TABLES = 1000;
