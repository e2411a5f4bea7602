// The package has no types. These are the parts that we use.
declare module 'hyperdht' {
  import type { EventEmitter } from 'node:events';

  export interface KeyPair {
    publicKey: Buffer;
    secretKey: Buffer;
  }

  /** An encrypted stream. It is streamx's kind, not Node's. */
  export interface PeerStream extends EventEmitter {
    write(data: Buffer): boolean;
    pause(): void;
    resume(): void;
    destroy(error?: Error): void;
    /** Destroys it after this long with nothing heard, keep-alives included. */
    setTimeout(ms: number): void;
  }

  export interface Server {
    /** The nodes that know where to find it. */
    readonly relayAddresses: unknown[];
    listen(keyPair: KeyPair): Promise<unknown>;
    refresh(): void;
    close(): Promise<void>;
  }

  export default class HyperDHT {
    static keyPair(seed: Buffer): KeyPair;
    /** `bootstrap` is required here, since without it the library picks public nodes. */
    constructor(options: {
      bootstrap: string[];
      host: string;
      ephemeral: boolean;
      connectionKeepAlive: number;
      randomPunchInterval: number;
    });
    readonly stats: { requests: { responses: number } };
    fullyBootstrapped(): Promise<void>;
    createServer(
      /** `firewall` says true to turn a peer away. */
      options: { firewall(publicKey: Buffer, handshake: { relayThrough: unknown }): boolean },
      onConnection: (stream: PeerStream) => void,
    ): Server;
    connect(
      publicKey: Buffer,
      /** `holepunch` is asked only once both routers are known, and could be joined. */
      options: { keyPair: KeyPair; holepunch(): boolean },
    ): PeerStream;
  }
}
