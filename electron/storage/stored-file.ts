import type * as z from 'zod';
import { Emitter } from '../support/emitter';
import { Queue } from '../support/queue';
import { withLockBeside } from './file-lock';
import type { StoredFormat } from './stored-format';

/** One stored value that the app and the command line may both change. */
export class StoredFile<Schema extends z.ZodType<object, object>> {
  /** Fires after a change made by this process. */
  readonly changed = new Emitter();
  readonly #updates = new Queue();

  constructor(
    readonly path: string,
    readonly format: StoredFormat<Schema>,
    private readonly initial: z.output<Schema>,
  ) {}

  read(): Promise<z.output<Schema>> {
    return this.#readOrInitial();
  }

  /** Reads, changes and writes under a lock, so that no other process's change is lost. */
  async update(change: (current: z.output<Schema>) => z.output<Schema>): Promise<void> {
    await this.locked(async () => this.format.write(this.path, change(await this.readLocked())));
    this.changed.emit();
  }

  protected readLocked(): Promise<z.output<Schema>> {
    return this.#readOrInitial();
  }

  protected locked<T>(task: () => Promise<T>): Promise<T> {
    return this.#updates.run(() => withLockBeside(this.path, task));
  }

  async #readOrInitial(): Promise<z.output<Schema>> {
    return (await this.format.read(this.path)) ?? structuredClone(this.initial);
  }
}
