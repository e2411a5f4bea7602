import { expect } from '@playwright/test';

const MOST_TABS = 150;

/** Tabs to a control, which fails if the keyboard cannot reach it. */
export async function tabTo(target) {
  const { keyboard } = target.page();
  await expect(target).toBeEnabled();
  const whereIsFocus = (element) => {
    const control = element.closest('button, summary, label') ?? element;
    const wanted = control.control ?? control;
    if (wanted === document.activeElement) return 'there';
    return wanted.type === 'radio' && wanted.name === document.activeElement.name
      ? 'in its group'
      : 'elsewhere';
  };
  for (let presses = 0; presses < MOST_TABS; presses++) {
    const focus = await target.evaluate(whereIsFocus);
    if (focus === 'there') return keyboard;
    await keyboard.press(focus === 'in its group' ? 'ArrowDown' : 'Tab');
  }
  throw new Error(`The keyboard does not reach ${target}.`);
}

/** From now on, every click of every test in this process is made with Tab and the space bar. */
export function takeAwayTheMouse(page) {
  Object.getPrototypeOf(page.locator('body')).click = async function () {
    // A window may close on the press itself.
    await (await tabTo(this)).press('Space').catch(() => {});
  };
}
