import { sandboxFlags } from '../../scripts/setup/electron-runtime.js';

export const ROOT_FLAGS = sandboxFlags();

/** A page under Playwright can hang while Chromium finds out that a virtual screen has no GPU. */
export const DRIVEN_FLAGS = [...ROOT_FLAGS, '--disable-gpu'];
