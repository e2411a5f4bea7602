import type * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import { replySchema } from '#shared/game/wire';
import { firstIssue } from '#shared/primitives';
import { visible, withoutLongHex } from '#shared/text';
import { systemErrorCode } from '../../storage/files';
import { Emitter } from '../../support/emitter';
import type { SystemProxy } from '../../support/proxy';
import { RequestSocket } from '../../support/request-socket';
import { TokenBucket } from '../../support/token-bucket';

/** Far more than the games that one connection may follow could bring. */
const NOTICES = { burst: 1000, perSecond: 100 };

export interface SocketLimits {
  timeoutMs: number;
  replyBytes: number;
}

/** Puts requests to a host. It connects when asked for something, and again after losing the link. */
export class HostSocket {
  readonly notices = new Emitter<unknown>();
  /** Subscriptions end with the connection; whoever still wants one asks again. */
  readonly disconnected = new Emitter();
  readonly #noticeRate = new TokenBucket(NOTICES.burst, NOTICES.perSecond);
  #socket?: Promise<RequestSocket> | undefined;
  #closed = false;

  constructor(
    private readonly locate: () => Promise<string>,
    private readonly limits: SocketLimits,
    private readonly systemProxy?: SystemProxy,
  ) {}

  async ask<T>(request: object, schema: z.ZodType<T>): Promise<T> {
    if (this.#closed) throw new HongbaoError('cancelled', 'The connection to the host was closed.');
    const answer = await (this.#socket ??= this.#connect())
      .then((socket) => socket.request(request, this.limits.timeoutMs))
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

  close(): void {
    this.#closed = true;
    this.#socket?.then((socket) => socket.close()).catch(() => undefined);
  }

  async #connect(): Promise<RequestSocket> {
    try {
      const url = await this.locate();
      const socket = await RequestSocket.open(url, this.limits.replyBytes, this.systemProxy);
      socket.notices.subscribe((message) => {
        if (this.#noticeRate.take()) this.notices.emit(message);
        else socket.close();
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
