import * as z from 'zod';
import { aboutSchema, roomNoticeSchema, roomSchema } from '#shared/party/wire';
import type { About, Attendance, RoomState } from '#shared/party/wire';
import { HostSocket } from '../game/player/host-socket';
import { Emitter } from '../support/emitter';

const LIMITS = { timeoutMs: 20_000, replyBytes: 256 * 1024 };

/** A guest's line to a party's room. */
export class RoomClient {
  readonly news = new Emitter<RoomState>();
  readonly #socket: HostSocket;

  constructor(locate: () => Promise<string>) {
    this.#socket = new HostSocket(locate, LIMITS);
    this.#socket.notices.subscribe((message) => {
      const notice = roomNoticeSchema.safeParse(message).data;
      if (notice) this.news.emit(notice.room);
    });
  }

  get disconnected() {
    return this.#socket.disconnected;
  }

  about(): Promise<About> {
    return this.#socket.ask({ method: 'about' }, aboutSchema);
  }

  attend(attendance: Attendance): Promise<RoomState> {
    return this.#socket.ask({ method: 'attend', ...attendance }, roomSchema);
  }

  async leave(): Promise<void> {
    await this.#socket.ask({ method: 'leave' }, z.unknown());
  }

  close(): void {
    this.#socket.close();
  }
}
