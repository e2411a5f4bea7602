import * as z from 'zod';
import type { SignedPermit } from '#shared/game/permit';
import {
  lobbySchema,
  noticeSchema,
  requestSchema,
  transcriptResultSchema,
  type LobbyOptions,
  type WireLobby,
  type WireRequest,
} from '#shared/game/wire';
import type { Address, Hex } from '#shared/primitives';
import { Emitter } from '../../support/emitter';
import type { SystemProxy } from '../../support/proxy';
import { HostSocket } from './host-socket';

const LIMITS = { timeoutMs: 60_000, replyBytes: 1024 * 1024 };

/** Speaks the provider API to one host. */
export class HostClient {
  readonly lobbyChanged = new Emitter();
  readonly tableChanged = new Emitter<{ session: Hex; transcript: Hex }>();
  readonly #socket: HostSocket;

  constructor(locate: () => Promise<string>, systemProxy?: SystemProxy) {
    this.#socket = new HostSocket(locate, LIMITS, systemProxy);
    this.#socket.notices.subscribe((message) => {
      const notice = noticeSchema.safeParse(message).data;
      if (notice?.event === 'table') this.tableChanged.emit(notice);
      else if (notice) this.lobbyChanged.emit();
    });
  }

  get disconnected() {
    return this.#socket.disconnected;
  }

  lobby(options: LobbyOptions = {}): Promise<WireLobby> {
    return this.#ask({ method: 'lobby', ...options }, lobbySchema);
  }

  /** The transcript of the table at which the seat is kept. */
  reserve(session: Hex, player: Address, orAlike: boolean): Promise<Hex> {
    return this.#askForTranscript({ method: 'reserve', session, player, orAlike });
  }

  async release(session: Hex, player: Address): Promise<void> {
    await this.#ask({ method: 'release', session, player }, z.unknown());
  }

  submit(message: Hex, permit?: SignedPermit): Promise<Hex> {
    return this.#askForTranscript({ method: 'submit', message, permit });
  }

  transcript(session: Hex, options: { subscribe?: boolean } = {}): Promise<Hex> {
    return this.#askForTranscript({ method: 'transcript', session, ...options });
  }

  close(): void {
    this.#socket.close();
  }

  async #askForTranscript(request: WireRequest): Promise<Hex> {
    return (await this.#ask(request, transcriptResultSchema)).transcript;
  }

  #ask<T>(request: WireRequest, schema: z.ZodType<T>): Promise<T> {
    return this.#socket.ask(z.encode(requestSchema, request), schema);
  }
}
