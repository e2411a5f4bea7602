import { screen, type BrowserWindow } from 'electron';
import type { PromptQueue } from '../signing/prompt-queue';
import { approvalHandlers } from './handlers/approval';
import { announce, answerCalls } from './ipc';
import { openPage } from './pages';

/** A budget is followed at once by its Stake, and the window should not blink in between. */
const LINGER_MS = 400;
/** Room for a transaction's preview and its facts together. */
const TALLEST = 860;

/** Keeps a window of its own open for as long as a request is waiting. */
export function showPromptsInWindow(prompts: PromptQueue): void {
  let window: BrowserWindow | undefined;
  let linger: NodeJS.Timeout | undefined;

  const open = () => {
    const height = Math.min(TALLEST, screen.getPrimaryDisplay().workAreaSize.height);
    const size = { width: 460, height, minWidth: 400, minHeight: 520 };
    const opened = openPage('approval', {
      ...size,
      title: 'Approve',
      show: false,
      minimizable: false,
      fullscreenable: false,
    });
    opened.once('ready-to-show', () => opened.show());
    answerCalls(opened, 'approval', Promise.resolve(approvalHandlers(prompts)));
    opened.on('close', (event) => {
      event.preventDefault();
      prompts.rejectShown();
    });
    return opened;
  };

  prompts.changed.subscribe(() => {
    clearTimeout(linger);
    announce(window, 'prompt');
    if (prompts.isEmpty) {
      linger = setTimeout(() => {
        window?.destroy();
        window = undefined;
      }, LINGER_MS);
    } else {
      window ??= open();
      // The user may have been looking elsewhere; a new request must not wait unseen.
      if (window.isVisible() && !window.isFocused()) window.moveTop();
    }
  });
}
