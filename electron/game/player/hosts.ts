import { Emitter } from '../../support/emitter';
import type { SystemProxy } from '../../support/proxy';
import { HostClient } from './host-client';

/** One connection per host, shared by its lobby and all the games played there. */
export class Hosts {
  readonly lobbyChanged = new Emitter();
  readonly #clients = new Map<string, HostClient>();

  /** `locate` turns a stored host URL into one to connect to now, or refuses it. */
  constructor(
    private readonly locate: (hostUrl: string) => Promise<string>,
    private readonly systemProxy?: SystemProxy,
  ) {}

  at(hostUrl: string): HostClient {
    const known = this.#clients.get(hostUrl);
    if (known) return known;
    const client = new HostClient(() => this.locate(hostUrl), this.systemProxy);
    client.lobbyChanged.subscribe(() => this.lobbyChanged.emit());
    this.#clients.set(hostUrl, client);
    return client;
  }

  close(): void {
    for (const client of this.#clients.values()) client.close();
  }
}
