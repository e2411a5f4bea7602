/** Chromium refuses to start its process sandbox as root. */
export const ROOT_FLAGS = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** A page under Playwright can hang while Chromium finds out that a virtual screen has no GPU. */
export const DRIVEN_FLAGS = [...ROOT_FLAGS, '--disable-gpu'];
