import { HongbaoError } from '#shared/errors';
import type { DesktopServices } from '../../services/desktop';
import { handle, nothing } from './handle';

export interface JobControls<Progress> {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

/** Long work that a page starts with one call, and follows or cancels with two others. */
export class Job<Progress> {
  #running?: { controller: AbortController; progress?: Progress } | undefined;
  readonly progress = handle(nothing, () => this.#running?.progress ?? null);
  readonly cancel = handle(nothing, () => this.#running?.controller.abort());

  constructor(
    { onStop }: DesktopServices,
    private readonly busy: string,
  ) {
    onStop(() => this.#running?.controller.abort());
  }

  async run<T>(task: (controls: JobControls<Progress>) => Promise<T>): Promise<T> {
    if (this.#running?.controller.signal.aborted === false) {
      throw new HongbaoError('already-exists', this.busy);
    }
    const running: { controller: AbortController; progress?: Progress } = {
      controller: new AbortController(),
    };
    this.#running = running;
    try {
      const { signal } = running.controller;
      return await task({ signal, onProgress: (progress) => (running.progress = progress) });
    } finally {
      if (this.#running === running) this.#running = undefined;
    }
  }
}
