import { expect } from '@playwright/test';

export const QUIT = 'Quit in the middle of a game?';
export const STILL_RUNNING = 'Hongbao keeps running while you play or host';

function standIn({ BrowserWindow, Notification, Tray, app, dialog }) {
  const system = (globalThis.system = { boxes: [], notifications: [], beckonings: 0 });
  dialog.showMessageBox = (_window, { signal, ...box }) =>
    new Promise((resolve) => {
      const close = (response) => {
        system.boxes = system.boxes.filter((each) => each !== open);
        resolve({ response });
      };
      const open = { buttons: ['OK'], ...box, close };
      system.boxes.push(open);
      signal?.addEventListener('abort', () => close(box.cancelId));
    });

  // The user is elsewhere, and the system has notifications switched off.
  BrowserWindow.getFocusedWindow = () => null;
  Notification.isSupported = () => true;
  Notification.prototype.show = function () {
    system.notifications.push(`${this.title}\n${this.body}`);
    this.emit('failed');
  };

  const overhear = (owner, name, hear) => {
    const real = owner[name];
    owner[name] = function (value) {
      hear(value, this);
      return real.call(this, value);
    };
  };
  overhear(Tray.prototype, 'setContextMenu', (menu, icon) => (system.tray = { menu, icon }));
  overhear(BrowserWindow.prototype, 'flashFrame', (isOn) => (system.beckonings += Number(isOn)));
  if (app.dock) overhear(app.dock, 'bounce', () => system.beckonings++);
}

/** The desktop around the app: its message boxes, notifications, tray, taskbar and power. */
export class System {
  static async around(app) {
    await app.inMain(standIn);
    return new System(app);
  }

  constructor(app) {
    this.app = app;
  }

  /** The text of the message box with this heading, once it is up. */
  async box(message) {
    const find = () =>
      this.app.inMain(
        (_, wanted) => globalThis.system.boxes.find((box) => box.message === wanted)?.detail,
        message,
      );
    await expect.poll(find, { message, intervals: [100] }).toBeDefined();
    return find();
  }

  async answer(message, button) {
    await this.box(message);
    const press = (_, [wanted, label]) => {
      const { buttons, close } = globalThis.system.boxes.find((box) => box.message === wanted);
      if (!buttons.includes(label)) throw new Error(`It has only ${buttons.join(', ')}.`);
      close(buttons.indexOf(label));
    };
    await this.app.inMain(press, [message, button]);
  }

  notifications = () => this.app.inMain(() => globalThis.system.notifications);

  /** How often the taskbar or the dock has been made to call for attention. */
  beckonings = () => this.app.inMain(() => globalThis.system.beckonings);

  /** The lines of the tray icon's menu. None if there is no icon. */
  tray = () =>
    this.app.inMain(() => {
      const { menu, icon } = globalThis.system.tray ?? {};
      return icon && !icon.isDestroyed() ? menu.items.flatMap(({ label }) => label || []) : [];
    });

  chooseInTray(label) {
    const click = (_, wanted) =>
      void globalThis.system.tray.menu.items.find((item) => item.label === wanted).click();
    return this.app.inMain(click, label);
  }

  /** Electron numbers its blockers from 0, and has no list of them. */
  isKeptAwake = () =>
    this.app.inMain(({ powerSaveBlocker }) =>
      Array.from({ length: 20 }).some((_, id) => powerSaveBlocker.isStarted(id)),
    );

  isWindowShown = () =>
    this.app.inMain(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows().some(
        (window) => window.getTitle() === 'Hongbao' && window.isVisible(),
      ),
    );

  closeWindow() {
    return this.app.inMain(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()
        .find((window) => window.getTitle() === 'Hongbao')
        .close(),
    );
  }

  skipTime(milliseconds) {
    return this.app.inMain((_, ahead) => {
      const { now } = Date;
      Date.now = () => now() + ahead;
    }, milliseconds);
  }

  /** Tells the app of a `suspend` or a `shutdown`. Gives whether it asked the system to wait. */
  announce(event) {
    return this.app.inMain(({ powerMonitor }, name) => {
      let isHeldUp = false;
      powerMonitor.emit(name, { preventDefault: () => (isHeldUp = true) });
      return isHeldUp;
    }, event);
  }
}
