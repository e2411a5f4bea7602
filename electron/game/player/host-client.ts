import * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import type { SignedPermit } from '#shared/game/permit';
import {
  lobbySchema,
  noticeSchema,
  replySchema,
  requestSchema,
  transcriptResultSchema,
  type LobbyOptions,
  type WireLobby,
  type WireRequest,
} from '#shared/game/wire';
import { firstIssue, type Address, type Hex } from '#shared/primitives';
import { visible, withoutLongHex } from '#shared/text';
import { systemErrorCode } from '../../storage/files';
import { Emitter } from '../../support/emitter';
import type { SystemProxy } from '../../support/proxy';
import { RequestSocket } from '../../support/request-socket';

const TIMEOUT_MS = 60_000;
const MAX_REPLY_BYTES = 1024 * 1024;

/** Speaks to one host. It connects when asked for something, and again after losing the link. */
export class HostClient {
  readonly lobbyChanged = new Emitter();
  readonly tableChanged = new Emitter<{ session: Hex; transcript: Hex }>();
  /** Subscriptions end with the connection; whoever still wants one asks again. */
  readonly disconnected = new Emitter();
  #socket?: Promise<RequestSocket> | undefined;
  #closed = false;

  constructor(
    private readonly locate: () => Promise<string>,
    private readonly systemProxy?: SystemProxy,
  ) {}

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
    this.#closed = true;
    this.#socket?.then((socket) => socket.close()).catch(() => undefined);
  }

  async #askForTranscript(request: WireRequest): Promise<Hex> {
    return (await this.#ask(request, transcriptResultSchema)).transcript;
  }

  async #ask<T>(request: WireRequest, schema: z.ZodType<T>): Promise<T> {
    if (this.#closed) throw new HongbaoError('cancelled', 'The connection to the host was closed.');
    const answer = await (this.#socket ??= this.#connect())
      .then((socket) => socket.request(z.encode(requestSchema, request), TIMEOUT_MS))
      .catch((cause: unknown) => {
        if (cause instanceof HongbaoError) throw cause;
        const why = systemErrorCode(cause) ?? toFailure(cause).message;
        throw new HongbaoError('network-unreachable', `The host is not answering (${why}).`);
      });

    const reply = replySchema.safeParse(answer).data;
    if (reply && 'error' in reply) {
      const code = reply.error.code === 'unavailable' ? 'network-unreachable' : 'provider-refused';
      // It may quote what we sent it, and a Reveal holds the secret.
      const words = withoutLongHex(visible(reply.error.message));
      throw new HongbaoError(code, `The host says: “${words}”`);
    }
    const result = schema.safeParse(reply?.result);
    if (result.success) return result.data;
    const message = `The host's answer is not one that Hongbao knows (${firstIssue(result.error)}).`;
    throw new HongbaoError('provider-misbehaved', message);
  }

  async #connect(): Promise<RequestSocket> {
    try {
      const socket = await RequestSocket.open(
        await this.locate(),
        MAX_REPLY_BYTES,
        this.systemProxy,
      );
      socket.notices.subscribe((message) => {
        const notice = noticeSchema.safeParse(message).data;
        if (notice?.event === 'table') this.tableChanged.emit(notice);
        else if (notice) this.lobbyChanged.emit();
      });
      socket.closed.subscribe(() => {
        this.#socket = undefined;
        if (!this.#closed) this.disconnected.emit();
      });
      return socket;
    } catch (error) {
      this.#socket = undefined;
      throw error;
    }
  }
}
