import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { screen, type BrowserWindow } from 'electron';
import { writeDurably } from '../storage/files';

const VERSION = 1;
const SAVE_AFTER_MS = 300;
export const SMALLEST = { width: 860, height: 600 };
const USUAL = { width: 1120, height: 760, maximized: false };

const fileIn = (dataFolder: string) => join(dataFolder, 'window.json');

/** Checked by hand: it is read before the first window, when no schema library has been loaded. */
function parse(stored: unknown): typeof USUAL {
  const fields = new Map<string, unknown>(
    typeof stored === 'object' && stored ? Object.entries(stored) : [],
  );
  const [width, height] = [fields.get('width'), fields.get('height')];
  if (fields.get('version') !== VERSION || typeof width !== 'number' || typeof height !== 'number')
    return USUAL;
  return { width, height, maximized: fields.get('maximized') === true };
}

/** The size it was left at, made to fit today's screen. Its place is left to the system. */
export function rememberedSize(dataFolder: string): typeof USUAL {
  let size = USUAL;
  try {
    size = parse(JSON.parse(readFileSync(fileIn(dataFolder), 'utf8')));
  } catch {
    // A missing or damaged size is not worth a word to the user.
  }
  const room = screen.getPrimaryDisplay().workAreaSize;
  const fit = (side: 'width' | 'height') =>
    Math.round(Math.max(SMALLEST[side], Math.min(size[side], room[side])));
  return { ...size, width: fit('width'), height: fit('height') };
}

export function keepSize(window: BrowserWindow, dataFolder: string, initial: typeof USUAL): void {
  let { width, height } = initial;
  let timer: NodeJS.Timeout | undefined;
  const save = () => {
    if (window.isDestroyed() || window.isFullScreen() || window.isMinimized()) return;
    const maximized = window.isMaximized();
    if (!maximized) ({ width, height } = window.getContentBounds());
    const text = `${JSON.stringify({ version: VERSION, width, height, maximized })}\n`;
    writeDurably(fileIn(dataFolder), text).catch(() => undefined);
  };
  window.on('resize', () => {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_AFTER_MS);
  });
}
