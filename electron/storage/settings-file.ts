import type * as z from 'zod';
import { hasCode } from '#shared/errors';
import { moveDurably } from './files';
import { StoredFile } from './stored-file';

/** The name of the process warning by which the app and the commands hear of it. */
export const SET_ASIDE_WARNING = 'SettingsSetAside';

/**
 * A stored value that Hongbao can begin again without. If its file is damaged, that is renamed and
 * reported, and the defaults apply. One from a newer version is still refused and left alone.
 */
export class SettingsFile<Schema extends z.ZodType<object, object>> extends StoredFile<Schema> {
  override async read(): Promise<z.output<Schema>> {
    try {
      return await super.read();
    } catch (error) {
      if (!hasCode(error, 'damaged')) throw error;
      return this.locked(() => this.readLocked());
    }
  }

  protected override async readLocked(): Promise<z.output<Schema>> {
    try {
      return await super.readLocked();
    } catch (error) {
      if (!hasCode(error, 'damaged')) throw error;
      const aside = `${this.path}.damaged-${Date.now()}`;
      await moveDurably(this.path, aside);
      const message = `${error.message} It was kept as ${aside}, and its settings are back to their defaults.`;
      process.emitWarning(message, SET_ASIDE_WARNING);
      return super.readLocked();
    }
  }
}
